version: 1
kind: grid
name: Synthetic three-bus grid in two stages
network: {file: network.m}
generators: generators.csv
scenarios: {file: paths.csv, reduce_to: 2}
storage:
  site_limit_mw: 40
  round_trip_efficiency: 0.85
  operating_cost_per_mwh: 0.3
  technologies:
    - {name: 2h, duration_h: 2, annual_cost_per_kw: 70}
    - {name: 4h, duration_h: 4, overnight_cost_per_kw: 1100, life_years: 15, discount: 0.06}
policy: {reserve_margin: 0.1, reserve_cost_fraction: 0.1, renewable_share: 0.2}
penalties: {unserved_load_per_mwh: 3000, unmet_reserve_per_mwh: 1000, unmet_renewable_per_mwh: 300}
risk: {weight: 0.5, level: 0.5}
stages:
  - {year: 2030}
  - {year: 2035, load_growth: 0.05, added_solar_mw: 10, storage_cost_scale: 0.8}
horizon_years: 10
economics: {discount: 0.05}

version: 1
kind: grid
name: Synthetic three-bus grid
currency: EUR
seed: 3
network: {file: network.m, load_scale: 1.05, rating_scale: 1}
generators: generators.csv
scenarios:
  arta:
    count: [2, 4]
    periods: [{name: june, months: [6]}]
    history:
      load: {file: history.csv, column: load}
      wind: {file: history.csv, column: wind}
      solar: {file: history.csv, column: solar}
storage:
  site_limit_mw: 40
  round_trip_efficiency: 0.85
  operating_cost_per_mwh: 0.3
  technologies:
    - {name: 2h, duration_h: 2, annual_cost_per_kw: 70}
    - {name: 4h, duration_h: 4, overnight_cost_per_kw: 1100, life_years: 15, discount: 0.06}
policy: {reserve_margin: 0.1, reserve_cost_fraction: 0.1, renewable_share: 0.2}
penalties: {unserved_load_per_mwh: 3000, unmet_reserve_per_mwh: 1000, unmet_renewable_per_mwh: 300}
solver: {gap: 1e-5}
analysis: [vss, evpi, confidence]
confidence: {level: 0.9, replications: 5, paths: 10}

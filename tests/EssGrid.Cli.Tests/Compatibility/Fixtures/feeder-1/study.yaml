version: 1
kind: feeder
name: Synthetic three-bus feeder
network: {file: network.m}
horizon_years: 4
stages: [1, 3]
load:
  profile: [0.5, 0.5, 0.7, 0.7, 1, 0.7]
  growth: 0.03
pv:
  buses: [3]
  generator: {latitude: 40}
  growth: {pattern: constant, initial_kw: 100, final_kw: 600}
tariff: {charge_per_kwh: [0.05, 0.05, 0.1, 0.1, 0.4, 0.1]}
battery:
  bus: 3
  cost_per_kw: 100
  cost_per_kwh: 200
  cycle_life: 4000
  soc_min: 0.1
  charge_efficiency: 0.94
  discharge_efficiency: 0.94
  max_power_kw: 200
  max_energy_kwh: 600
economics:
  inflation: 0.02
  discount: 0.07
  upgrade_cost: 100000
  reliability: {cost_per_kwh: 10, outages: [{rate_per_year: 0.5, repair_h: 4}]}
voltage: {min_pu: 0.9, max_pu: 1.1, confidence: 0.95}
scenarios: {clusters: 2}

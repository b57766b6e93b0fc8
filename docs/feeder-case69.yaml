# The 20-year study of Tang et al. 2016 on MATPOWER's case69.m, which is not part of EssGrid:
#
#   essgrid run feeder-case69.yaml --set network.file=/path/to/matpower/data/case69.m
#
# What the paper does not state is marked "ours".
version: 1
kind: feeder
name: Tang 2016 on case69
currency: CNY

network: {file: case69.m, load_scale: 0.6}   # ours
horizon_years: 20
stages: 3

load:
  growth: 0.05
  generator:                                 # ours
    monthly: [0.92, 0.88, 0.80, 0.76, 0.80, 0.90, 1.00, 1.00, 0.88, 0.78, 0.82, 0.92]
    hourly: [0.52, 0.48, 0.46, 0.45, 0.46, 0.50, 0.58, 0.68, 0.78, 0.84, 0.86, 0.84,
             0.78, 0.76, 0.77, 0.79, 0.84, 0.94, 1.00, 0.99, 0.94, 0.82, 0.70, 0.59]
    variation: 0.05

pv:
  buses: [9, 17, 20, 33, 36, 48]
  generator: {latitude: 30.6}                # ours
  growth:                                    # the sizes are ours
    - {pattern: constant, initial_kw: 200, final_kw: 3000}
    - {pattern: early, initial_kw: 200, final_kw: 3000}
    - {pattern: s-shaped, initial_kw: 200, final_kw: 3000}

tariff:                                      # ours
  charge_per_kwh: [0.32, 0.32, 0.32, 0.32, 0.32, 0.32, 0.32, 0.32, 0.66, 0.66, 0.66, 0.66,
                   0.66, 0.66, 0.66, 0.66, 0.66, 1.10, 1.10, 1.10, 1.10, 0.66, 0.66, 0.66]

battery:
  bus: 7
  cost_per_kw: 1172
  cost_per_kwh: 1507
  cycle_life: 10000
  soc_min: 0.1
  soc_max: 0.9
  charge_efficiency: 0.8
  discharge_efficiency: 0.8
  max_power_kw: 1500                         # ours: what the paper's plans add up to
  max_energy_kwh: 4600

economics:
  inflation: 0.10
  discount: 0.07
  fuel: {cost_per_mwh: 300, cost_per_mw2h: 0.6877}
  reliability:
    cost_per_kwh: 29.84
    outages:
      - {rate_per_year: 0.2, repair_h: 8}
      - {rate_per_year: 1.49, repair_h: 4}
  upgrade_cost: 3000000                      # ours

voltage: {min_pu: 0.9, max_pu: 1.1, confidence: 0.9}

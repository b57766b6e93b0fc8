# yaml-language-server: $schema=../study.schema.json
# A whole year in order, which can value storage that lasts for days, and what the plan does for adequacy when units fail.
#
#   essgrid run study.yaml
#
# The network, the fleet, the costs and the year are all made up. They describe no real system.
version: 1
kind: grid
name: Synthetic seven-bus grid through a year
currency: USD

network:
  file: ../equipment/synthetic-7.m

generators: generators.csv        # forced_outage_rate and repair_h say how often, and how long, each unit is down

scenarios:
  history:
    file: synthetic-year.csv      # each calendar year in it is one scenario
  # outage_draws: 4               # also plan for outages, by repeating each year with so many draws of them

storage:
  sites: [3, 5, 6]
  site_limit_mw: 250
  period_ends: cyclic             # the year ends with the level that it began with
  operating_cost_per_mwh: 0.5
  technologies:
    - {name: 4h lithium, duration_h: 4, annual_cost_per_kw: 85, round_trip_efficiency: 0.88}
    - {name: 100h iron-air, duration_h: 100, annual_cost_per_kw: 110, round_trip_efficiency: 0.45}

policy:
  co2_price_per_t: 120

penalties:
  unserved_load_per_mwh: 10000

analysis: [adequacy]              # shortages on fresh draws of outages, with and without the plan, and its capacity credit
adequacy:
  tolerance: 0.25                 # a rough answer, to be quick; the default is 0.02

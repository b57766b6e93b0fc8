# yaml-language-server: $schema=../study.schema.json
# Batteries on a grid that already has a reservoir, a pumped plant, units that are slow to start, and a DC line.
#
#   essgrid run study.yaml
#
# The network, the fleet, the costs and the history are all made up. They describe no real system.
version: 1
kind: grid
name: Synthetic seven-bus grid with equipment
currency: USD

network:
  file: synthetic-7.m             # its mpc.dcline brings the island's wind to the coast

generators: generators.csv        # an empty cell takes the default

scenarios:
  history:
    file: synthetic-weeks.csv     # each column is a profile; it has one week of each season, so a warning counts the days between
    path: day                     # each day is one scenario; or week
    # from: 2025-04-01
    # to: 2025-07-31

storage:
  sites: [3, 4, 5, 6, 7]          # charging from the grid
  site_limit_mw: 250
  period_ends: cyclic             # a day ends with the level that it began with; or empty
  holds_reserve: true
  operating_cost_per_mwh: 0.5
  technologies:
    - {name: 4h lithium, duration_h: 4, annual_cost_per_kw: 85, round_trip_efficiency: 0.88}
    - {name: 10h flow, duration_h: 10, annual_cost_per_kw: 150, round_trip_efficiency: 0.7, self_discharge_per_day: 0.01}

policy:
  reserve_margin: 0.08
  co2_price_per_t: 60

penalties:
  unserved_load_per_mwh: 10000

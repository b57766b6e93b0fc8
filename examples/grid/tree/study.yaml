# yaml-language-server: $schema=../study.schema.json
# What if the future turns out otherwise? Later purchases wait until it is known.
#
#   essgrid run study.yaml
#
# The grid is that of ../equipment. It is made up, and describes no real system.
version: 1
kind: grid
name: Synthetic seven-bus grid, in a future that forks
currency: USD

network:
  file: ../equipment/synthetic-7.m

generators: ../equipment/generators.csv

scenarios:
  history: {file: ../equipment/synthetic-weeks.csv, path: day}

storage:
  sites: [3, 4, 5, 6, 7]
  site_limit_mw: 250
  period_ends: cyclic
  technologies:
    - {name: 4h lithium, duration_h: 4, annual_cost_per_kw: 85, round_trip_efficiency: 0.88}

policy: {reserve_margin: 0.08, co2_price_per_t: 60}
penalties: {unserved_load_per_mwh: 10000}

stages:
  - year: 2030
  - year: 2035
    storage_cost_scale: 0.85
    branches:                     # a key of a branch replaces the stage's own
      - {name: steady, probability: 0.6}
      - {name: electrified, probability: 0.4, load_growth: 0.15, added_solar_mw: 500}
  - year: 2040
    branches:                     # both ways fork again, so there are four leaves
      - {name: dear cells, probability: 0.5}
      - {name: cheap cells, probability: 0.5, storage_cost_scale: 0.5}
economics:
  discount: 0.06

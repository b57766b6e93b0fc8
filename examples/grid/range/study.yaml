# yaml-language-server: $schema=../study.schema.json
# How sure is the size? Finds the smallest and the largest plan that keep 95% of the saving.
#
#   essgrid run study.yaml
#
# The grid is that of ../equipment. It is made up, and describes no real system.
version: 1
kind: grid
name: Synthetic seven-bus grid, with the range of good plans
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

analysis: [range]
range:
  slack: 0.05                     # the share of the saving that may be given up

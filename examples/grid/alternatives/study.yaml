# yaml-language-server: $schema=../study.schema.json
# Why not a wire or a gas unit? Both compete with the batteries.
#
#   essgrid run study.yaml
#
# The grid is that of ../equipment. It is made up, and describes no real system.
version: 1
kind: grid
name: Synthetic seven-bus grid, with lines and generators on offer
currency: USD

network:
  file: ../equipment/synthetic-7.m
  load_scale: 1.15
  upgrades:                       # a branch is its row of mpc.branch, from 1
    - {branch: 6, max_added_mw: 300, annual_cost_per_mw: 45000}
    - {branch: 7, max_added_mw: 200, annual_cost_per_mw: 60000}

generators: generators.csv        # the rows with max_added_mw may grow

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

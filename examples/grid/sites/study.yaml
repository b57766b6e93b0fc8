# yaml-language-server: $schema=../study.schema.json
# Which sites? Each needs land, a permit and a connection, whatever its size.
#
#   essgrid run study.yaml
#
# The grid is that of ../equipment. It is made up, and describes no real system.
version: 1
kind: grid
name: Synthetic seven-bus grid, at few sites
currency: USD

network:
  file: ../equipment/synthetic-7.m

generators: ../equipment/generators.csv

scenarios:
  history: {file: ../equipment/synthetic-weeks.csv, path: day}

storage:
  sites: [3, 4, 5, 6, 7]
  site_limit_mw: 250
  max_sites: 2
  min_site_mw: 100                # a site that is used has at least this much
  site_cost_per_year: 750000      # and pays this
  period_ends: cyclic
  technologies:
    - {name: 4h lithium, duration_h: 4, annual_cost_per_kw: 50, round_trip_efficiency: 0.88}

policy: {reserve_margin: 0.08, co2_price_per_t: 60}
penalties: {unserved_load_per_mwh: 10000}

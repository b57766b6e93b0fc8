# yaml-language-server: $schema=../study.schema.json
# Is it secure? Every hour's dispatch must survive the loss of any one line.
#
#   essgrid run study.yaml
#
# The grid is that of ../equipment. It is made up, and describes no real system.
version: 1
kind: grid
name: Synthetic seven-bus grid, secure against any one outage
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

security:
  outages: all                    # or rows of mpc.branch, such as [2, 6]; row 1 is the dam's only line, so a warning leaves it out
  rating_scale: 1.3               # the file has no rateB, so after an outage a line may carry 1.3 × rateA

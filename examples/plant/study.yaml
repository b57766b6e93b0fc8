# yaml-language-server: $schema=study.schema.json
#
# What battery keeps a 9 MW PV plant on its declared schedule most profitably.
#
#   essgrid run study.yaml
#
# The history and the prices are synthetic.
# Any key can be changed for one run: essgrid run study.yaml --set market.surplus=paid
version: 1
kind: plant
name: Synthetic 9 MW PV plant
currency: USD

plant:
  capacity_kw: 9000
  measured: {file: synthetic-plant.csv, column: measured_kw}
  forecast: {file: synthetic-plant.csv, column: intraday_kw}     # what the controller sees; without it, persistence
  schedule: {file: synthetic-plant.csv, column: day_ahead_kw}    # what the plant has promised

market:
  sell_per_kwh: 0.06
  penalty_per_kwh:                # paid on energy that was promised and not delivered
    periods:                      # or a number, a list for one day, or a file, as any price may be
      - {price: 0.40, hours: 14-20}
      - {price: 0.06}
  surplus: curtailed              # output above the schedule earns nothing; or: paid

battery:
  cost_per_kw: 110                # the converter
  cost_per_kwh: 170               # the cells
  upkeep_per_kw_year: 4
  charge_efficiency: 0.95
  discharge_efficiency: 0.95
  soc_min: 0.1
  soc_max: 0.9
  life_years: 15                  # unless cycles wear the cells out sooner
  cycle_life: lithium             # or lead-acid, or a datasheet's rows: [{depth: 0.5, cycles: 9000}, ...]

economics:
  discount: 0.06

candidates:                       # every power with every energy, and building nothing
  power_kw: {from: 200, to: 2000, step: 200}
  energy_kwh: {from: 400, to: 4000, step: 400}

controller:
  horizon_h: 4
  scenarios: 4                    # the paths of forecast error that it weighs at each step

holdout:
  share: 0.25                     # every fourth week is kept back, to check the answer

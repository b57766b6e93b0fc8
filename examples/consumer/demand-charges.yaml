# yaml-language-server: $schema=study.schema.json
# The same synthetic factory on a made-up commercial tariff, on which much of the bill is for monthly peaks.
#
#   essgrid run demand-charges.yaml
version: 1
kind: consumer
name: Synthetic factory with demand charges
currency: USD

load: {file: synthetic-factory.csv, column: load_kw}
pv: {file: synthetic-factory.csv, column: pv_kw}

# A rate from the Utility Rate Database takes the place of the prices and charges: urdb: my-rate.json
tariff:
  buy_per_kwh:
    periods:
      - {price: 0.19, months: jun-sep, days: weekdays, hours: 16-21}
      - {price: 0.13, days: weekdays, hours: 8-21}
      - {price: 0.08}
  pv_sell_per_kwh: 0.04
  demand_charges:
    - {name: facilities, cost_per_kw_month: 14}
    - {name: summer peak, cost_per_kw_month: 19, months: jun-sep, days: weekdays, hours: 16-21}
  fixed_per_month: 260

batteries:
  - name: lfp
    cost_per_kw: 300
    cost_per_kwh: 280
    upkeep_per_kw_year: 10
    charge_efficiency: 0.95
    discharge_efficiency: 0.95
    soc_min: 0.1
    soc_max: 0.9
    life_years: 15

economics: {inflation: 0.02, discount: 0.07}

candidates:
  power_kw: {from: 40, to: 400, step: 40}
  energy_kwh: {from: 200, to: 2000, step: 200}

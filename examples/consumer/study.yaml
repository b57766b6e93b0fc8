# yaml-language-server: $schema=study.schema.json
# Which battery, and how large, for a factory with rooftop PV on a time-of-use tariff.
#
#   essgrid run study.yaml
#
# The meter data are synthetic. The prices of buying and the five batteries are those of Zhang 2019.
# demand-charges.yaml studies the same factory on a commercial tariff with monthly peaks.
# Any key can be changed for one run: essgrid run study.yaml --set scenarios.method=all-days
version: 1
kind: consumer
name: Synthetic factory with 300 kW of PV
currency: CNY
seed: 1                           # fixes the starts of the clustering

# A meter export, as it is: `essgrid series FILE` says how a file is read.
load: {file: synthetic-factory.csv, column: load_kw}
pv: {file: synthetic-factory.csv, column: pv_kw}

tariff:
  buy_per_kwh:                    # or one number, a list for one day, or a file of prices
    periods:                      # the first that fits holds; each may also name months and days
      - {price: 0.32, hours: 0-8}
      - {price: 1.1002, hours: [8-12, 17-21]}
      - {price: 0.6601}
  pv_sell_per_kwh: 0.30           # Zhang 2019 has 0.39, which is more than buying costs before 08:00

batteries: [li-ion, nas, vrb, psb, vrla]    # presets; demand-charges.yaml describes a battery of its own

economics: {inflation: 0.015, discount: 0.09}

scenarios:
  method: gmm                     # gmm, kmeans or all-days
  pairing: independent            # every kind of load day with every kind of PV day; or joint

candidates:                       # every power with every capacity, for every battery
  power_kw: {from: 100, to: 1500, step: 100}
  energy_kwh: {from: 400, to: 12000, step: 400}

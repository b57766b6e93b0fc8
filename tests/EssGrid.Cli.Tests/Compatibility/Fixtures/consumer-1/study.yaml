version: 1
kind: consumer
name: Synthetic workshop
currency: CNY
load: {file: meter.csv, column: load_kw}
pv: {file: meter.csv, column: pv_kw}
tariff:
  buy_per_kwh:
    periods:
      - {price: 1.2, hours: 17-21}
      - {price: 0.3}
  pv_sell_per_kwh: 0.2
batteries:
  - nas
  - {name: own, cost_per_kw: 900, cost_per_kwh: 1000, charge_efficiency: 0.95, discharge_efficiency: 0.95, soc_min: 0.1, life_years: 12}
economics: {inflation: 0.015, discount: 0.09}
scenarios: {method: kmeans, pairing: independent, clusters: 2}
candidates: {power_kw: [100, 300, 500], energy_kwh: {from: 400, to: 2000, step: 400}}

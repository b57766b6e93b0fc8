version: 1
kind: consumer
name: Synthetic workshop with a demand charge
load: [200, 180, 320, 520, 400, 240]
tariff:
  buy_per_kwh: 0.1
  demand_charges: [{name: peak, cost_per_kw_month: 30}]
  fixed_per_month: 100
batteries:
  - {name: own, cost_per_kw: 200, cost_per_kwh: 250, charge_efficiency: 0.95, discharge_efficiency: 0.95, life_years: 12}
economics: {discount: 0.06}
candidates: {power_kw: [50, 100], energy_kwh: [200, 400]}

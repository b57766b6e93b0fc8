version: 1
kind: microgrid
name: Synthetic village
load: [200, 180, 320, 360, 480, 260]
wind: {speed: [9, 8, 5, 4, 6, 10], rated_kw: 150}
pv: {irradiance: [0, 100, 800, 700, 50, 0], rated_kw: 500}
tariff: {buy_per_kwh: [0.08, 0.08, 0.15, 0.15, 0.3, 0.15]}
subsidy_per_kwh: 0.01
battery:
  cost_per_kwh: 300
  renewal_per_kwh: 200
  upkeep_per_kwh_year: 6
  power_per_kwh: 0.25
  charge_efficiency: 0.95
  discharge_efficiency: 0.95
  soc_min: 0.1
  soc_max: 0.95
  float_life_years: 15
  cycle_life: [{depth: 0.2, cycles: 30000}, {depth: 1, cycles: 4500}]
economics: {operating_days: 350, discount: 0.06, project_years: 20}
candidates: {energy_kwh: {from: 500, to: 4000, step: 500}}
sensitivity: {cost_per_kwh: [200], tariffs: {flat: {buy_per_kwh: 0.16}}}

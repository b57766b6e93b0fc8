version: 1
kind: plant
name: Synthetic 1 MW PV plant
plant:
  capacity_kw: 1000
  measured: {file: plant.csv, column: measured_kw}
  forecast: {file: plant.csv, column: forecast_kw}
market: {sell_per_kwh: 0.06, penalty_per_kwh: 0.4, surplus: curtailed}
battery:
  cost_per_kw: 110
  cost_per_kwh: 170
  upkeep_per_kw_year: 4
  charge_efficiency: 0.95
  discharge_efficiency: 0.95
  soc_min: 0.1
  soc_max: 0.9
  life_years: 15
  cycle_life: lithium
economics: {discount: 0.06}
candidates: {power_kw: [50, 100], energy_kwh: [100, 300]}
controller: {horizon_h: 3, samples: 40, scenarios: 3}
holdout: {share: 0.25, days: last}

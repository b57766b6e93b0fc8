# yaml-language-server: $schema=study.schema.json
# Which battery pays in a grid-connected microgrid with wind and PV, and up to what size and price.
#
#   essgrid run study.yaml
#
# The load, the weather and the prices are synthetic. The method is that of Liu et al. 2019.
# Any key can be changed for one run: essgrid run study.yaml --set battery.cost_per_kwh=250
version: 1
kind: microgrid
name: Synthetic business park
currency: USD

# A series is a file, a list for one day, or a constant. "essgrid series FILE" shows how a file is read.
load: {file: synthetic-load.csv}

# Wind and PV are series of power, or come from the weather. TMY3, EPW and NSRDB files work here too.
wind:
  speed: {file: synthetic-weather.csv, column: Wind speed}
  rated_kw: 400
  cut_in_m_per_s: 3
  rated_m_per_s: 12
  cut_out_m_per_s: 25
pv:
  irradiance: {file: synthetic-weather.csv, column: GHI}
  temperature: {file: synthetic-weather.csv, column: Temperature}
  rated_kw: 700

tariff:                           # nothing is exported: what the battery cannot take is curtailed
  buy_per_kwh:                    # a series of prices, or periods of which the first that fits holds
    periods:
      - {price: 0.27, hours: 16-21}
      - {price: 0.15, hours: 7-23}
      - {price: 0.08}
subsidy_per_kwh: 0.01             # on the energy drawn from the cells

battery:
  cost_per_kwh: 320
  renewal_per_kwh: 200            # at the end of its life, within the project
  upkeep_per_kwh_year: 6
  power_per_kwh: 0.25             # a four-hour battery
  charge_efficiency: 0.95
  discharge_efficiency: 0.95
  soc_min: 0.1
  soc_max: 0.95
  soc_start: 0.1                  # each day starts and ends here
  float_life_years: 15
  cycle_life:                     # from the datasheet, or a named curve: lithium, lead-acid, liu-2019
    - {depth: 0.2, cycles: 30000}
    - {depth: 0.5, cycles: 10000}
    - {depth: 1.0, cycles: 4500}

economics: {operating_days: 365, discount: 0.06, project_years: 20}

candidates:
  energy_kwh: {from: 200, to: 12000, step: 200}

sensitivity:                      # one change at a time
  cost_per_kwh: [200, 260, 400, 500]
  subsidy_per_kwh: [0, 0.03]
  tariffs:
    flat: {buy_per_kwh: 0.16}

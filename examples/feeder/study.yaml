# yaml-language-server: $schema=study.schema.json
# When to buy storage for a rural 11 kV feeder, and how much, while its load and its rooftop PV grow.
#
#   essgrid run study.yaml
#
# The feeder and its history are synthetic.
# Any key can be changed for one run: essgrid run study.yaml --set battery.cost_decline=0.06
version: 1
kind: feeder
name: Synthetic rural feeder
currency: USD

network:
  file: synthetic-feeder.m        # must be radial; its reference bus is the substation

horizon_years: 15
stages: 3                         # cut from the PV's growth; or give their first years, as in [1, 6, 11]

load:
  profile: {file: synthetic-history.csv, column: load}   # per unit of the network file's loads
  growth: 0.03

pv:
  buses: [6, 11, 17, 22, 28]
  profile: {file: synthetic-history.csv, column: pv}     # per unit of the installed PV
  growth:                         # the first stage has to suit all of these
    - {pattern: s-shaped, initial_kw: 300, final_kw: 3000, probability: 0.6}
    - {pattern: early, initial_kw: 300, final_kw: 2400, probability: 0.4}

tariff:                           # one day from midnight; the same for discharge unless discharge_per_kwh is given
  charge_per_kwh: [0.08, 0.08, 0.08, 0.08, 0.08, 0.08, 0.11, 0.13, 0.13, 0.10, 0.07, 0.06,
                   0.06, 0.06, 0.07, 0.10, 0.14, 0.19, 0.21, 0.21, 0.19, 0.14, 0.11, 0.08]

battery:
  bus: [8, 13]                    # the better one is chosen
  cost_per_kw: 250
  cost_per_kwh: 390
  cost_decline: 0.02              # a year
  cycle_life: 6000                # at one cycle a day
  soc_min: 0.1
  soc_max: 0.95
  charge_efficiency: 0.94
  discharge_efficiency: 0.94
  max_power_kw: 2000              # of all stages together
  max_energy_kwh: 8000

economics:
  inflation: 0.02
  discount: 0.07
  upgrade_cost: 1500000           # of the reinforcement that a lower peak defers
  reliability:
    cost_per_kwh: 15              # of energy not supplied
    outages:
      - {rate_per_year: 0.2, repair_h: 8}                    # the transformer
      - {rate_per_year: 1.2, repair_h: 3, load_share: 0.4}   # the trunk

voltage: {min_pu: 0.95, max_pu: 1.05, confidence: 0.97, over: each-year}   # in 97% of every year's hours

dispatch: single-cycle            # or optimal: any power in any hour

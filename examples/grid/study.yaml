# yaml-language-server: $schema=study.schema.json
# How much battery to build at each of 39 solar farms on a 300-bus grid.
#
#   essgrid run study.yaml
#
# The network and the history are synthetic. The fleet and the battery costs are those of Park 2021.
# Any key can be changed for one run: essgrid run study.yaml --set scenarios.arta.count=100
version: 1
kind: grid
name: Synthetic 300-bus grid
currency: USD
seed: 1                           # fixes every random draw

network:
  file: synthetic-300.m           # MATPOWER or IEEE Common Data Format, or a name such as pglib:case300_ieee
  load_scale: 1                   # demand at a bus = its Pd x load_scale x the path's load

generators: generators.csv        # leave this out to use the network file's own

# A path is four days, one for each season. ARTA draws paths that behave like the history.
scenarios:
  arta:
    count: 30                     # or [10, 20, 30, 100] to compare counts; or auto, with tolerance: 0.005
    # periods:                    # in place of the four days
    #   - {name: summer week, months: [5, 6, 7, 8, 9], length_h: 168}
    #   - {name: other day, months: [10, 11, 12, 1, 2, 3, 4]}
    history:                      # load as a share of its peak, wind and solar as shares of capacity
      load: {file: synthetic-history.csv, column: load}
      wind: {file: synthetic-history.csv, column: wind}
      solar: {file: synthetic-history.csv, column: solar}
      # profiles:                 # more series, for zones and for farms that name a profile
      #   load_west: {file: synthetic-history.csv, column: load, scale: 1.05}
  # reduce_to: 10                 # plan on a few weighted paths that stand for all

# zones:                          # load that follows a profile of its own, by area or by bus
#   - {profile: load_west, buses: [1, 2, 3]}

storage:
  sites: solar                    # at every solar farm, charging from that farm alone; or all, or [buses], charging from the grid
  site_limit_mw: 100              # shared by the technologies at a site
  round_trip_efficiency: 0.85
  operating_cost_per_mwh: 0.3     # paid on charge and on discharge
  technologies:
    - {name: 1h, duration_h: 1, annual_cost_per_kw: 45.74}
    - {name: 2h, duration_h: 2, annual_cost_per_kw: 69.11}
    - {name: 4h, duration_h: 4, annual_cost_per_kw: 115.69}
    # - {name: any, annual_cost_per_kw: 22.4, annual_cost_per_kwh: 23.3, max_duration_h: 6}   # power and energy sized apart

policy:
  reserve_margin: 0.15            # thermal units hold this share of generation in reserve
  reserve_cost_fraction: 0.1      # a MW of reserve costs this share of the unit's energy cost
  renewable_share: 0.15           # wind, sun and discharge, over the demand that is served

penalties:
  unserved_load_per_mwh: 30000
  unmet_reserve_per_mwh: 1000
  unmet_renewable_per_mwh: 300

analysis: [vss]                   # what planning on many paths saves, against planning on their mean
                                  # add confidence for the plan's true cost, and a bound on what a better plan could save

# risk: {weight: 0.5, level: 0.8} # the dearest fifth of years counts for half of the operating cost

# stages:                         # when to build; changes are over the stage before
#   - {year: 2030}
#   - {year: 2035, load_growth: 0.03, added_solar_mw: 1000, storage_cost_scale: 0.8}
# horizon_years: 10
# economics: {discount: 0.06}

# plan: plan.csv                  # price this plan, with no search; leave out vss

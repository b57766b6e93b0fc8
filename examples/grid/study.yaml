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
    count: 30
    history:                      # load as a share of its peak, wind and solar as shares of capacity
      load: {file: synthetic-history.csv, column: load}
      wind: {file: synthetic-history.csv, column: wind}
      solar: {file: synthetic-history.csv, column: solar}

storage:
  sites: solar                    # at every solar farm, charging from that farm alone
  site_limit_mw: 100              # shared by the technologies at a site
  round_trip_efficiency: 0.85
  operating_cost_per_mwh: 0.3     # paid on charge and on discharge
  technologies:
    - {name: 1h, duration_h: 1, annual_cost_per_kw: 45.74}
    - {name: 2h, duration_h: 2, annual_cost_per_kw: 69.11}
    - {name: 4h, duration_h: 4, annual_cost_per_kw: 115.69}

policy:
  reserve_margin: 0.15            # thermal units hold this share of generation in reserve
  reserve_cost_fraction: 0.1      # a MW of reserve costs this share of the unit's energy cost
  renewable_share: 0.15           # wind, sun and discharge, over the demand that is served

penalties:
  unserved_load_per_mwh: 30000
  unmet_reserve_per_mwh: 1000
  unmet_renewable_per_mwh: 300

analysis: [vss]                   # what planning on many paths saves, against planning on their mean

# A cluster on one machine:
#
#   docker compose up --build --detach --scale silo=3
#   docker compose run --rm console submit examples/grid/study.yaml --wait
#
# Traces, metrics and logs are at http://localhost:18888. Nothing else is published: the silos and their storage are reached only
# from this file's own network, which is why they run without TLS and with a key that is no secret.
# Azurite is for trials: deploy/compose-postgres.yml puts PostgreSQL in its place.
x-essgrid: &essgrid
  image: essgrid:0.2.0
  environment:
    ESSGRID_STORAGE: "DefaultEndpointsProtocol=http;AccountName=essgrid;AccountKey=bm8tc2VjcmV0;BlobEndpoint=http://azurite:10000/essgrid;TableEndpoint=http://azurite:10002/essgrid"
    OTEL_EXPORTER_OTLP_ENDPOINT: http://telemetry:18889

services:
  azurite:
    image: mcr.microsoft.com/azure-storage/azurite:3.35.0
    command: [azurite, --blobHost, 0.0.0.0, --tableHost, 0.0.0.0, --location, /data, --silent, --skipApiVersionCheck, --disableTelemetry, --disableProductStyleUrl]
    environment:
      AZURITE_ACCOUNTS: "essgrid:bm8tc2VjcmV0"
    volumes:
      - storage:/data
    restart: unless-stopped

  silo:
    <<: *essgrid
    build:
      context: .
      dockerfile: deploy/Dockerfile
    command: [silo, --address, auto, --insecure]
    depends_on: [azurite, telemetry]
    stop_grace_period: 30s
    restart: unless-stopped

  # It sees the present folder, as the user whose ids are given, so that `results` can write there.
  # Its home is a volume, which keeps the networks that it downloads from one command to the next.
  console:
    <<: *essgrid
    profiles: [console]
    command: [jobs]
    user: "${USER_ID:-1000}:${GROUP_ID:-1000}"
    volumes:
      - .:/work
      - home:/home/essgrid

  telemetry:
    image: mcr.microsoft.com/dotnet/aspire-dashboard:9.5
    environment:
      DOTNET_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS: "true"
    ports:
      - "127.0.0.1:18888:18888"
    restart: unless-stopped

volumes:
  home:
  storage:

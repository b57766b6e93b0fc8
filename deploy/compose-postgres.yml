# PostgreSQL in place of Azurite. It goes on top of docker-compose.yml:
#
#   export COMPOSE_FILE=docker-compose.yml:deploy/compose-postgres.yml
#   docker compose up --build --detach --scale silo=3
#
# The database is reached only from Compose's own network, which is why its password is no secret.
services:
  postgres:
    image: postgres:18
    command: [postgres, -c, max_connections=500]
    environment:
      POSTGRES_USER: essgrid
      POSTGRES_PASSWORD: no-secret
      POSTGRES_DB: essgrid
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=essgrid]
      interval: 2s
      retries: 60
    restart: unless-stopped

  azurite:
    deploy:
      replicas: 0

  silo:
    environment:
      ESSGRID_STORAGE: postgres://essgrid:no-secret@postgres:5432/essgrid
    depends_on:
      postgres:
        condition: service_healthy

  console:
    environment:
      ESSGRID_STORAGE: postgres://essgrid:no-secret@postgres:5432/essgrid

volumes:
  postgres:

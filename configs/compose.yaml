# A fleet on PostgreSQL: one server, which schedules, and any number of workers.
#
#   POSTGRES_PASSWORD=… SITERANK_TOKEN=… docker compose -f configs/compose.yaml up --scale worker=3
#
# Set ALERT_WEBHOOK too if the sites have alerts. Any other variable that the sites
# name goes into sites.env beside this file, from where every container gets it.

x-siterank: &siterank
  build: ..
  restart: unless-stopped
  stop_grace_period: 1m # time to rank and save what was fetched
  depends_on:
    db: {condition: service_healthy}
  environment:
    SITERANK_DB: postgres://siterank@db/siterank
    PGPASSWORD: ${POSTGRES_PASSWORD:?}
    SITERANK_TOKEN: ${SITERANK_TOKEN:?}
    ALERT_WEBHOOK: ${ALERT_WEBHOOK:-}
  env_file:
    - {path: sites.env, required: false}

services:
  db:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: siterank
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: [db:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, -h, localhost, -U, siterank]
      interval: 5s

  server:
    <<: *siterank
    command: [serve, --config, /sites.yaml, --listen, ":8080", --workers, "0"]
    volumes: [./minimal.yaml:/sites.yaml:ro]
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *siterank
    command: [worker, --listen, ":8080"] # /healthz and /metrics, within the network

volumes:
  db:

# The API, its workers and PostgreSQL. Copy .env.example to .env first. See docs/jobs.md.

x-environment: &environment
  CLUTCHCALC_DATABASE_URL: ${CLUTCHCALC_DATABASE_URL:-postgresql://clutchcalc@postgres:5432/clutchcalc}
  # Kept out of the URL, where some characters would need escaping.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
  CLUTCHCALC_LOG_LEVEL: ${CLUTCHCALC_LOG_LEVEL:-}
  CLUTCHCALC_LOG_FORMAT: ${CLUTCHCALC_LOG_FORMAT:-}

x-clutchcalc: &clutchcalc
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    postgres:
      condition: service_healthy

services:
  api:
    <<: *clutchcalc
    command: [serve, --workers, "0"]
    ports: ["${PUBLISH_AT:-127.0.0.1:8000}:8000"]
    environment:
      <<: *environment
      CLUTCHCALC_API_KEYS: ${CLUTCHCALC_API_KEYS:?Set it in .env}
      CLUTCHCALC_ALLOW_KEYLESS: ${CLUTCHCALC_ALLOW_KEYLESS:-}
      CLUTCHCALC_ALLOWED_HOSTS: ${CLUTCHCALC_ALLOWED_HOSTS:-}
      CLUTCHCALC_CORS_ORIGINS: ${CLUTCHCALC_CORS_ORIGINS:-}
      CLUTCHCALC_MAX_BODY_BYTES: ${CLUTCHCALC_MAX_BODY_BYTES:-}
      CLUTCHCALC_MAX_LOG_BYTES: ${CLUTCHCALC_MAX_LOG_BYTES:-}
      CLUTCHCALC_MAX_BATCH_ITEMS: ${CLUTCHCALC_MAX_BATCH_ITEMS:-}
      CLUTCHCALC_MAX_HEAVY_CALLS: ${CLUTCHCALC_MAX_HEAVY_CALLS:-}
      CLUTCHCALC_HEAVY_WAIT_S: ${CLUTCHCALC_HEAVY_WAIT_S:-}
      CLUTCHCALC_RESULT_TTL_DAYS: ${CLUTCHCALC_RESULT_TTL_DAYS:-}
      CLUTCHCALC_MAX_QUEUE_DEPTH: ${CLUTCHCALC_MAX_QUEUE_DEPTH:-}
      CLUTCHCALC_MAX_RESULT_BYTES: ${CLUTCHCALC_MAX_RESULT_BYTES:-}
      CLUTCHCALC_MAX_WAIT_S: ${CLUTCHCALC_MAX_WAIT_S:-}
      CLUTCHCALC_WEBHOOK_ORIGINS: ${CLUTCHCALC_WEBHOOK_ORIGINS:-}
      CLUTCHCALC_WEBHOOK_SECRET: ${CLUTCHCALC_WEBHOOK_SECRET:-}
      FORWARDED_ALLOW_IPS: ${FORWARDED_ALLOW_IPS:-127.0.0.1}

  worker:
    <<: *clutchcalc
    command: [worker]
    environment: *environment
    deploy:
      replicas: ${WORKER_REPLICAS:-2}
    healthcheck:
      disable: true # A worker has no port. It exits if it cannot go on.

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: clutchcalc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, clutchcalc]
      interval: 5s
      retries: 12

volumes:
  postgres:

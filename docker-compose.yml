# Copy .env.example to .env first. See docs/operation.md.

x-tierproof: &tierproof
  build: .
  restart: unless-stopped
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["data:/data"]
  logging: &logging
    driver: json-file
    options: {max-size: 20m, max-file: "5"}
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}
  environment:
    SECRET_KEY: ${SECRET_KEY:?set it in .env}
    SITE_URL: ${SITE_URL:?set it in .env}
    DATABASE_URL: postgres://tierproof:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/tierproof
    REDIS_URL: redis://redis:6379/0
    TRUSTED_PROXY_COUNT: ${TRUSTED_PROXY_COUNT:-1}
    LOG_FORMAT: ${LOG_FORMAT:-json}
    LOG_LEVEL: ${LOG_LEVEL:-INFO}
    # gunicorn reads this itself, and fails on an empty one.
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-4}
    # Passed on from .env where they are set.
    ALLOWED_HOSTS:
    API_REQUESTS_PER_MINUTE:
    DEFAULT_FROM_EMAIL:
    EMAIL_URL:
    INVITATION_DAYS:
    JOB_LEASE_SECONDS:
    JOB_TIME_LIMIT_SECONDS:
    MAX_UPLOAD_MB:
    OIDC_CLIENT_ID:
    OIDC_CLIENT_SECRET:
    OIDC_ISSUER:
    OIDC_NAME:
    OIDC_TRUST_EMAIL:
    S3_ACCESS_KEY_ID:
    S3_BUCKET:
    S3_ENDPOINT_URL:
    S3_PREFIX:
    S3_REGION:
    S3_SECRET_ACCESS_KEY:
    SESSION_HOURS:
    TIME_ZONE:
    WEB_THREADS:

x-checked: &checked
  interval: 30s
  timeout: 25s
  retries: 3
  start_period: 60s

services:
  migrate:
    <<: *tierproof
    command: tierproof migrate --no-input
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *tierproof
    command: gunicorn --config python:config.gunicorn
    # Only the TLS proxy may reach it: the site believes the X-Forwarded headers.
    ports: ["127.0.0.1:${WEB_PORT:-8000}:8000"]
    stop_grace_period: 35s
    healthcheck:
      <<: *checked
      # Docker hands its own proxy settings on to containers.
      test: no_proxy=127.0.0.1 python -c "import urllib.request as r; r.urlopen('http://127.0.0.1:$$PORT/ready/')"

  worker-quick:
    <<: *tierproof
    command: celery --app config --quiet worker --queues quick --hostname quick@%h --concurrency 2
    stop_grace_period: 60s
    healthcheck:
      <<: *checked
      test: celery --app config inspect ping --timeout 10 --destination quick@$$(hostname)

  worker-long:
    <<: *tierproof
    command: celery --app config --quiet worker --queues long --hostname long@%h --concurrency ${LONG_WORKERS:-2}
    stop_grace_period: 60s
    healthcheck:
      <<: *checked
      test: celery --app config inspect ping --timeout 10 --destination long@$$(hostname)

  beat:
    <<: *tierproof
    command: celery --app config --quiet beat
    healthcheck:
      <<: *checked
      test: find "$$DATA_DIR" -maxdepth 1 -name 'beat-schedule*' -mmin -5 | grep -q .

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    logging: *logging
    shm_size: 256m
    environment:
      POSTGRES_USER: tierproof
      POSTGRES_DB: tierproof
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, which the image keeps closed while it creates the database.
      test: pg_isready --host 127.0.0.1 --username tierproof
      interval: 5s
      retries: 24

  redis:
    image: redis:7.2-bookworm
    restart: unless-stopped
    logging: *logging
    # It needs no volume: the database records every job and e-mail that is owed.
    command: redis-server --save "" --appendonly no
    healthcheck:
      test: redis-cli ping | grep -q PONG
      interval: 5s
      retries: 12

volumes:
  data:
  database:

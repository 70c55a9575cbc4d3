# Settings and secrets come from .env beside this file. See docs/deployment.md.
name: spanrate

x-spanrate: &spanrate
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: .env
  environment:
    SPANRATE_URL: ${SPANRATE_URL:?Set SPANRATE_URL in .env to the address that people will use}
    SPANRATE_SECRET_KEY: ${SPANRATE_SECRET_KEY:?Set SPANRATE_SECRET_KEY in .env}
    DATABASE_URL: postgres://spanrate:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/spanrate
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis:6379/0
  volumes: ["data:/data", "backups:/backups"]
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-patience: &patience {interval: 30s, timeout: 20s, retries: 3, start_period: 60s}

services:
  migrate:
    <<: *spanrate
    command: [migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *spanrate
    command: [web, --host=0.0.0.0, --port=8000, "--processes=${WEB_PROCESSES:-2}"]
    # On loopback, for a proxy on the same machine that speaks HTTPS.
    ports: ["127.0.0.1:${WEB_PORT:-8000}:8000"]
    healthcheck:
      <<: *patience
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health/ready')"]

  worker:
    <<: *spanrate
    command: [worker, "--concurrency=${WORKER_PROCESSES:-2}"]
    stop_grace_period: 60s
    healthcheck:
      <<: *patience
      test: [CMD, spanrate, health, worker]

  scheduler:
    <<: *spanrate
    command: [scheduler]
    healthcheck:
      <<: *patience
      test: [CMD, spanrate, health, scheduler]

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: spanrate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=spanrate]
      interval: 5s
      retries: 24

  # It keeps nothing: a message only wakes a worker, and every job is in PostgreSQL.
  redis:
    image: redis:7
    restart: unless-stopped
    user: redis
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      retries: 24

volumes:
  backups:
  data:
  database:

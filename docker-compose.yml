# Heatgrade on PostgreSQL and Redis. It needs two passwords in .env: see docs/deploying.md.

x-heatgrade: &heatgrade
  build: .
  environment:
    HEATGRADE_DATABASE_URL: postgresql://heatgrade@postgres:5432/heatgrade
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    HEATGRADE_BROKER_URL: redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}@redis:6379/0
    HEATGRADE_PUBLIC_URL: ${HEATGRADE_PUBLIC_URL:-http://127.0.0.1:8000}
    # A proxy on the host reaches the container from one of Docker's own networks.
    HEATGRADE_TRUSTED_PROXIES: ${HEATGRADE_TRUSTED_PROXIES:-172.16.0.0/12,192.168.0.0/16}
  volumes:
    - data:/data
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-once-migrated: &once-migrated
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  migrate:
    <<: *heatgrade
    command: [heatgrade, migrate]
    depends_on:
      postgres:
        condition: service_healthy

  api:
    <<: [*heatgrade, *once-migrated]
    command: [heatgrade, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/readyz')
      interval: 10s
      timeout: 8s
      start_period: 30s

  worker:
    <<: [*heatgrade, *once-migrated]
    command: [heatgrade, worker, --heartbeat, /tmp/heartbeat]
    healthcheck:
      test: [CMD-SHELL, "find /tmp/heartbeat -mmin -1 | grep -q ."]
      interval: 10s
      timeout: 5s
      start_period: 30s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: heatgrade
      POSTGRES_DB: heatgrade
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the image opens only once it has finished creating the database.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, heatgrade]
      interval: 5s
      timeout: 5s
      start_period: 30s

  redis:
    image: redis:7
    restart: unless-stopped
    # Its messages only say that work is due, so it keeps nothing on disk.
    command:
      - redis-server
      - --port
      - "6379"
      - --save
      - ""
      - --requirepass
      - ${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s
      timeout: 5s

volumes:
  data:
  postgres:

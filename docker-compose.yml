# Hullwatch beside a TimescaleDB server, on one Linux host. See docs/running.md.
services:
  database:
    image: timescale/timescaledb:2.17.2-pg16
    environment:
      POSTGRES_USER: hullwatch
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    ports:
      - 127.0.0.1:55432:5432
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=hullwatch]
      interval: 5s
      retries: 20
    restart: unless-stopped

  hullwatch:
    build: .
    # The service has no sign-in and listens on loopback only, which must then be the host's own.
    network_mode: host
    environment:
      HULLWATCH_DATABASE_URL: postgresql://hullwatch@127.0.0.1:55432/hullwatch
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - files:/data
    depends_on:
      database:
        condition: service_healthy
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz')"]
      interval: 30s
    restart: unless-stopped

volumes:
  database:
  files:

# Put the required values in a file named .env beside this one. docs/operating.md describes each.
services:
  consent-id:
    build: .
    restart: unless-stopped
    stop_grace_period: 25s
    ports: ["127.0.0.1:3000:3000"]
    env_file: [{ path: .env, required: false }]
    environment:
      DATABASE_URL: postgresql://consent_id:${POSTGRES_PASSWORD:?Set it to letters and digits}@postgres/consent_id
      PUBLIC_ORIGIN: ${PUBLIC_ORIGIN:?}
      SMTP_URL: ${SMTP_URL:?}
      MAIL_FROM: ${MAIL_FROM:?}
      SECRET_KEYS: ${SECRET_KEYS:?}
      ADMIN_TOKEN: ${ADMIN_TOKEN:?}
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: consent_id
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=consent_id"]
      interval: 2s
      retries: 30

volumes:
  postgres:

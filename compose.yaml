# Two replicas that share a Redis cache, behind nginx on port 8050.
services:
  proxy:
    image: nginx:stable-alpine
    ports:
      - "${PORT:-8050}:8080"
    volumes:
      - ./docs/deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro
    depends_on:
      app:
        condition: service_healthy
    restart: unless-stopped

  app:
    build:
      context: .
      args:
        BASE: ${BASE:-python:3.11-slim}
    environment:
      FDTWR_CACHE_URL: redis://cache:6379/0
      FDTWR_PATH_PREFIX: ${FDTWR_PATH_PREFIX:-}
      FDTWR_FRAME_ANCESTORS: ${FDTWR_FRAME_ANCESTORS:-}
    deploy:
      replicas: 2
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    depends_on: [cache]
    restart: unless-stopped

  cache:
    image: redis:7-alpine
    command: [redis-server, --save, "", --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]
    read_only: true
    restart: unless-stopped

FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm run build && npm pack --pack-destination /tmp

# The image holds the same tarball that CI installs and tries.
FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /tmp/consent-id-*.tgz /tmp/consent-id.tgz
RUN npm install --prefix . --ignore-scripts --no-audit --no-fund /tmp/consent-id.tgz && npm cache clean --force
ENV PATH=/app/node_modules/.bin:$PATH DATA_DIR=/home/node/data
USER node
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 3000}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["consent-id"]
CMD ["serve"]

FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm run build && npm pack --pack-destination /tmp
# The files of the tarball that CI installs and tries, with the very dependencies that the lock file names.
# What is optional or a peer is a tool for building: Next's compiler, Prisma's command, TypeScript and Playwright.
# Next would need that compiler to read its configuration as TypeScript.
WORKDIR /app
RUN tar --extract --gzip --strip-components=1 --file /tmp/consent-id-*.tgz \
  && cp /source/package-lock.json . \
  && /source/node_modules/.bin/esbuild next.config.ts --outfile=next.config.mjs \
  && rm next.config.ts \
  && npm pkg delete scripts.prepare \
  && npm ci --omit=dev --omit=optional --omit=peer --ignore-scripts --no-audit --no-fund

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app .
RUN chmod +x dist/cli.js && ln -s /app/dist/cli.js /usr/local/bin/consent-id
ENV DATA_DIR=/home/node/data
USER node
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 3000}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["consent-id"]
CMD ["serve"]

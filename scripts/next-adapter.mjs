// Writes down what Next built, for src/server/entrypoints.ts. Next's docs describe this under "Adapters".
import { writeFile } from "node:fs/promises";
import { join, relative } from "node:path";

/** @type {import("next").NextAdapter} */
const adapter = {
  name: "consent-id",
  async onBuildComplete({ outputs, routing, distDir }) {
    const entrypoints = [...outputs.appPages, ...outputs.appRoutes]
      .filter(({ pathname }) => !/\.rsc$|^\/_/.test(pathname))
      .map(({ pathname, type, filePath }) => ({
        pathname,
        isRouteHandler: type === "APP_ROUTE",
        file: relative(distDir, filePath),
      }));
    const dynamicRoutes = routing.dynamicRoutes
      .filter(({ source }) => entrypoints.some(({ pathname }) => pathname === source))
      .map(({ source, sourceRegex }) => ({ pathname: source, sourceRegex }));
    await writeFile(join(distDir, "entrypoints.json"), JSON.stringify({ entrypoints, dynamicRoutes }));
  },
};

export default adapter;

// Writes down what Next built, for src/server/entrypoints.ts. Next's docs describe this under "Adapters".
import { readFile, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { promisify } from "node:util";
import { brotliCompress, gzip } from "node:zlib";

/** @param {string} file */
async function compress(file) {
  const text = await readFile(file);
  await writeFile(`${file}.br`, await promisify(brotliCompress)(text));
  await writeFile(`${file}.gz`, await promisify(gzip)(text, { level: 9 }));
}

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
    const files = outputs.staticFiles.filter(({ pathname }) => /^\/_next\/static\/.*\.(js|css)$/.test(pathname));
    await Promise.all(files.map(({ filePath }) => compress(filePath)));
    const assets = files.map(({ pathname, filePath }) => ({ pathname, file: relative(distDir, filePath) }));
    await writeFile(join(distDir, "entrypoints.json"), JSON.stringify({ entrypoints, dynamicRoutes, assets }));
  },
};

export default adapter;

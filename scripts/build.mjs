// Plain JavaScript, because it runs in a fresh clone before anything is installed.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./bundle.mjs";
import { install, root, run } from "./run.mjs";

const inputs = [
  "app",
  "cli",
  "client",
  "examples",
  "prisma",
  "public",
  "scripts",
  "src",
  "testing",
  "next.config.ts",
  "package.json",
  "package-lock.json",
];
const stamp = join(root, "dist", ".built-from");

/** @returns {string} */
function fingerprint() {
  const hash = createHash("sha256");
  for (const input of inputs.map((name) => join(root, name)).filter(existsSync)) {
    const names = statSync(input).isDirectory()
      ? readdirSync(input, { recursive: true, encoding: "utf8" }).sort()
      : [""];
    for (const name of names.filter((each) => !/generated|^dist\b|test-results|\.tgz$|\.test\.ts$/.test(each))) {
      if (statSync(join(input, name)).isFile()) hash.update(name).update(readFileSync(join(input, name)));
    }
  }
  return hash.digest("hex");
}

function generateClient() {
  // Generating never runs the schema engine, but would download it unless this names a file that exists.
  run("prisma generate --schema prisma --no-hints", {
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    CHECKPOINT_DISABLE: "1",
  });
}

install();
const wanted = fingerprint();
const outputs = [stamp, join(root, ".next", "BUILD_ID"), join(root, "src", "platform", "generated")];
if (process.argv.includes("--for-dev")) generateClient();
// An install from git runs this twice, and every `npm test` runs it once.
else if (!outputs.every(existsSync) || readFileSync(stamp, "utf8") !== wanted) {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  generateClient();
  await bundle();
  run("next build", { NEXT_TELEMETRY_DISABLED: "1", NODE_ENV: "production" });
  writeFileSync(stamp, wanted);
}

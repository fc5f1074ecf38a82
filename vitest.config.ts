import { defineConfig } from "vitest/config";

const slow = { testTimeout: 60_000, hookTimeout: 90_000, expect: { poll: { timeout: 15_000, interval: 25 } } };
// Loading the service and PGlite afresh for each file takes longer than most files' tests.
const shared = { ...slow, isolate: false };
// Files that replace a module, which others must not then be given.
const mocking = ["test/api/account-pages.test.ts"];
const alone = { ...slow, testTimeout: 600_000, hookTimeout: 600_000, fileParallelism: false };

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname, "consent-id-client": `${import.meta.dirname}/client/index.ts` } },
  test: {
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["{src,cli,client}/**/*.test.ts", "test/*.test.ts"], ...shared },
      },
      { extends: true, test: { name: "api", include: ["test/api/*.test.ts"], exclude: mocking, ...shared } },
      { extends: true, test: { name: "api-isolated", include: mocking, ...slow } },
      { extends: true, test: { name: "faults", include: ["test/faults/*.test.ts"], ...alone } },
      { extends: true, test: { name: "compatibility", include: ["test/compatibility/*.test.ts"], ...alone } },
      { extends: true, test: { name: "fixture", include: ["test/fixtures/*.test.ts"], ...slow } },
      { extends: true, test: { name: "package", include: ["test/package/*.test.ts"], ...alone } },
    ],
  },
});

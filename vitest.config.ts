import { defineConfig } from "vitest/config";

const slow = { testTimeout: 60_000, hookTimeout: 90_000, expect: { poll: { timeout: 15_000, interval: 25 } } };
const alone = { ...slow, testTimeout: 600_000, hookTimeout: 600_000, fileParallelism: false };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { name: "unit", include: ["{src,cli,client}/**/*.test.ts", "test/*.test.ts"], ...slow } },
      { test: { name: "api", include: ["test/api/*.test.ts"], ...slow } },
      { test: { name: "faults", include: ["test/faults/*.test.ts"], ...alone } },
      { test: { name: "fixture", include: ["test/fixtures/*.test.ts"], ...slow } },
      { test: { name: "package", include: ["test/package/*.test.ts"], ...alone } },
    ],
  },
});

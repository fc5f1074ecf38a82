import { defineConfig } from "vitest/config";

const slow = { testTimeout: 60_000, hookTimeout: 90_000, expect: { poll: { timeout: 15_000, interval: 25 } } };
const alone = { ...slow, testTimeout: 600_000, hookTimeout: 600_000, fileParallelism: false };

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    maxWorkers: 2,
    projects: [
      { extends: true, test: { name: "unit", include: ["{src,cli,client}/**/*.test.ts", "test/*.test.ts"], ...slow } },
      { extends: true, test: { name: "api", include: ["test/api/*.test.ts"], ...slow } },
      { extends: true, test: { name: "faults", include: ["test/faults/*.test.ts"], ...alone } },
      { extends: true, test: { name: "compatibility", include: ["test/compatibility/*.test.ts"], ...alone } },
      { extends: true, test: { name: "fixture", include: ["test/fixtures/*.test.ts"], ...slow } },
      { extends: true, test: { name: "package", include: ["test/package/*.test.ts"], ...alone } },
    ],
  },
});

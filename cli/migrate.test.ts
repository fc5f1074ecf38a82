import { expect, onTestFinished, test, vi } from "vitest";
import { run as migrateCommand } from "./migrate.ts";

test("migrate refuses to guess at a database", async () => {
  vi.stubEnv("DATABASE_URL", "").stubEnv("DATA_DIR", "");
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(migrateCommand([])).rejects.toThrow("DATABASE_URL is not set");
});

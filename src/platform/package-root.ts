import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  if (existsSync(join(folder, "prisma", "migrations"))) return folder;
  if (dirname(folder) === folder) throw new Error("This installation has no prisma/migrations folder");
  return findRoot(dirname(folder));
}

/** Where the package is installed, whether this code runs from src or from dist. */
export const packageRoot: string = findRoot(dirname(fileURLToPath(import.meta.url)));

import { hash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { packageRoot } from "./package-root.ts";

/** `indexes` are its CREATE INDEX CONCURRENTLY statements, which no transaction can hold. `script` is all the rest. */
export type Migration = {
  name: string;
  checksum: string;
  script: string;
  indexes: { name: string; statement: string }[];
};

const CONCURRENT_INDEX = /^CREATE (?:UNIQUE )?INDEX CONCURRENTLY (?:IF NOT EXISTS )?("?\w+"?)[^;]+;/gm;

export function parseMigration(name: string, text: string): Migration {
  const whole = text.replaceAll("\r\n", "\n");
  return {
    name,
    checksum: hash("sha256", whole),
    script: whole.replace(CONCURRENT_INDEX, ""),
    indexes: [...whole.matchAll(CONCURRENT_INDEX)].map(([statement, index = ""]) => ({ name: index, statement })),
  };
}

/** This release's migrations, in order. */
export async function readMigrations(): Promise<Migration[]> {
  const folder = join(packageRoot, "prisma", "migrations");
  const names = (await readdir(folder)).filter((name) => /^\d+_/.test(name)).sort();
  return Promise.all(
    names.map(async (name) => parseMigration(name, await readFile(join(folder, name, "migration.sql"), "utf8"))),
  );
}

import { randomBytes } from "node:crypto";
import { parseArgs } from "node:util";
import { SetupError } from "../src/platform/errors.ts";

export async function run(args: string[]): Promise<number> {
  const [action] = parseArgs({ args, allowPositionals: true }).positionals;
  if (action === "rotate") return (await import("./keys-rotate.ts")).rotate();
  if (action !== "generate") throw new SetupError("Give one of: generate, rotate. See `consent-id --help`.");
  console.log(randomBytes(32).toString("base64"));
  return 0;
}

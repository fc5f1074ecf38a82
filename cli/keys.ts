import { randomBytes } from "node:crypto";
import { defineCommand } from "./command.ts";

export const run = defineCommand("consent-id keys", (command) => {
  command.description("Make a key, or re-encrypt stored data under a new one (docs/operating.md).");
  command
    .command("generate")
    .description("Print a new key for SECRET_KEYS.")
    .action(() => console.log(randomBytes(32).toString("base64")));
  command
    .command("rotate")
    .description("Re-encrypt stored data under the first key. Needs SECRET_KEYS and DATABASE_URL.")
    .action(async () => (await import("./keys-rotate.ts")).rotate());
});

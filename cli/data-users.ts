import { parseArgs } from "node:util";
import { SetupError } from "../src/platform/errors.ts";
import { checkAction } from "./actions.ts";
import { listAll, operatorApiFromEnvironment, print } from "./operator-api.ts";

const text = { type: "string" } as const;
const texts = { type: "string", multiple: true } as const;
const options = {
  "display-name": text,
  "return-url": texts,
  "contact-url": text,
  "data-type": texts,
  role: text,
  status: text,
  "grace-seconds": text,
} as const;

const takes = {
  list: [],
  create: ["display-name", "return-url", "contact-url", "data-type", "role"],
  update: ["display-name", "return-url", "contact-url", "data-type", "status"],
  "rotate-secret": ["grace-seconds"],
};

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const action = checkAction("data-users", takes, positionals[0], values);
  const duid = positionals[1];
  if (!duid && (action === "update" || action === "rotate-secret"))
    throw new SetupError(`Give a DUID after \`${action}\`. \`data-users list\` shows them.`);

  const api = operatorApiFromEnvironment();
  const { "return-url": returnUrls, "data-type": dataTypes, "grace-seconds": grace, ...given } = values;
  const fields = { ...given, "data-types-supported": dataTypes };
  const one = `/data-users/${encodeURIComponent(duid ?? "")}`;
  const calls: Record<typeof action, () => Promise<object>> = {
    list: () => listAll(api, "/data-users", "data-users"),
    create: () => api("POST", "/data-users", { ...fields, "return-urls": returnUrls ?? [] }),
    update: () => api("PATCH", one, { ...fields, "return-urls": returnUrls }),
    "rotate-secret": () =>
      api("POST", `${one}/rotate-secret`, { "grace-seconds": /^\d+$/.test(grace ?? "") ? Number(grace) : grace }),
  };
  return print(await calls[action]());
}

import { parseArgs } from "node:util";
import { SetupError } from "../src/platform/errors.ts";
import { type OperatorApi, operatorApi } from "./operator-api.ts";

const text = { type: "string" } as const;
const options = {
  "display-name": text,
  "return-url": { type: "string", multiple: true },
  "contact-url": text,
  role: text,
  status: text,
  "grace-seconds": text,
} as const;

const takes: Record<string, string[]> = {
  list: [],
  create: ["display-name", "return-url", "contact-url", "role"],
  update: ["display-name", "return-url", "contact-url", "status"],
  "rotate-secret": ["grace-seconds"],
};

async function listAll(api: OperatorApi): Promise<object> {
  const all: unknown[] = [];
  for (let cursor: string | null = ""; cursor !== null; ) {
    const page: { "data-users": unknown[]; "next-cursor": string | null } = await api("GET", `?cursor=${cursor}`);
    all.push(...page["data-users"]);
    cursor = page["next-cursor"];
  }
  return { "data-users": all };
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [action = "", duid] = positionals;
  if (!Object.hasOwn(takes, action))
    throw new SetupError(`Give one of: ${Object.keys(takes).join(", ")}. See \`consent-id --help\`.`);
  const stray = Object.keys(values).find((name) => !takes[action]?.includes(name));
  if (stray) throw new SetupError(`\`data-users ${action}\` does not take --${stray}. See \`consent-id --help\`.`);
  if (!duid && (action === "update" || action === "rotate-secret"))
    throw new SetupError(`Give a DUID after \`${action}\`. \`data-users list\` shows them.`);

  const { CONSENT_ID_URL, PUBLIC_ORIGIN, PORT, ADMIN_TOKEN } = process.env;
  if (!ADMIN_TOKEN) throw new SetupError("ADMIN_TOKEN is missing. Set it to the service's own.");
  const api = operatorApi(CONSENT_ID_URL || PUBLIC_ORIGIN || `http://localhost:${PORT || 3000}`, ADMIN_TOKEN.trim());
  const { "return-url": returnUrls, "grace-seconds": grace, ...fields } = values;
  const one = `/${encodeURIComponent(duid ?? "")}`;
  const calls: Record<string, () => Promise<object>> = {
    list: () => listAll(api),
    create: () => api("POST", "", { ...fields, "return-urls": returnUrls ?? [] }),
    update: () => api("PATCH", one, { ...fields, "return-urls": returnUrls }),
    "rotate-secret": () =>
      api("POST", `${one}/rotate-secret`, { "grace-seconds": /^\d+$/.test(grace ?? "") ? Number(grace) : grace }),
  };
  console.log(JSON.stringify(await calls[action]?.(), null, 2));
  return 0;
}

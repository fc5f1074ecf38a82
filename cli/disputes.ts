import { parseArgs } from "node:util";
import type { Dispute } from "../client/index.ts";
import { SetupError } from "../src/platform/errors.ts";
import { checkAction, requireReason } from "./actions.ts";
import { operatorFromEnvironment } from "./environment.ts";
import { print } from "./operator-api.ts";

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: { reason: { type: "string" } }, allowPositionals: true });
  const [word, disputeId] = positionals;
  if (checkAction("disputes", { list: [], dismiss: ["reason"] }, word, values) === "list") {
    const disputes: Dispute[] = [];
    for await (const dispute of operatorFromEnvironment().listDisputes()) disputes.push(dispute);
    return print({ disputes });
  }
  if (!disputeId) throw new SetupError("Give a dispute-id after `dismiss`. `disputes list` shows them.");
  const reason = requireReason(values.reason);
  return print(await operatorFromEnvironment().dismissDispute(disputeId, reason), `Dismissed ${disputeId}.`);
}

import { createHmac } from "node:crypto";
import { perService, readFact, type SqlContext } from "../platform/index.ts";
import type { Prover } from "./store.ts";

const cacheOf = perService((): { salt?: string } => ({}));

async function saltOf(ctx: SqlContext): Promise<string> {
  const cache = cacheOf(ctx);
  cache.salt ??= await readFact(ctx, "subject-salt");
  if (!cache.salt) throw new Error("The installation has no subject-salt");
  return cache.salt;
}

/** The name by which one Data User knows a prover. It says nothing of the name that any other has for them. */
export async function subjectOf(ctx: SqlContext, { seed }: Prover, duid: string): Promise<string> {
  const digest = createHmac("sha256", await saltOf(ctx))
    .update(`${seed} ${duid}`)
    .digest("hex");
  return `sub_${digest.slice(0, 24)}`;
}

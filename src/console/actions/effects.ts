// What a rehearsal found, in sentences.

import { type Change, type ChangeKind, changeKinds, type Effect } from "../../operations/effects.ts";
import { peopleById } from "../../people/store.ts";
import { type Context, maskEmail } from "../../platform/index.ts";
import { counted } from "./action.ts";

/** What happens to one, and to many. */
const verbs: Record<ChangeKind, [one: string, many: string]> = {
  current: ["becomes current", "become current"],
  displaced: ["is displaced", "are displaced"],
  "not-current": ["stops being current", "stop being current"],
  disputed: ["becomes disputed", "become disputed"],
  undisputed: ["is no longer disputed", "are no longer disputed"],
  "stops-covering": ["stops covering", "stop covering"],
  "starts-covering": ["starts covering", "start covering"],
  "dispute-ends": ["ends", "end"],
  "dispute-opens": ["opens again", "open again"],
  "dispute-stays": ["stays open", "stay open"],
};

function nounsOf(kind: ChangeKind): [one: string, many: string] {
  if (kind.startsWith("dispute-")) return ["more dispute", "more disputes"];
  return kind.endsWith("covering") ? ["more access record", "more access records"] : ["more person", "more people"];
}

type Names = { people: Map<string, string>; companies: Map<string, string> };

async function namesIn(ctx: Context, changes: Change[]): Promise<Names> {
  const people = await peopleById(
    ctx,
    changes.flatMap(({ personId }) => personId ?? []),
  );
  const where = { duid: { in: changes.flatMap(({ access }) => access?.duid ?? []) } };
  const companies = await ctx.db.models.dataUser.findMany({ where });
  return {
    people: new Map([...people].flatMap(([id, { email }]) => (email ? [[id, maskEmail(email)]] : []))),
    companies: new Map(companies.map(({ duid, displayName }) => [duid, displayName])),
  };
}

function sentenceOf({ kind, mpxn, id, personId, access }: Change, { people, companies }: Names): string {
  const who = people.get(personId ?? "") ?? (id.startsWith("ir_") ? `whoever is on ${id}` : "someone with no address");
  const held = access && `the ${access.wasConsent ? "consent" : "access"} that ${companies.get(access.duid)} holds`;
  const subject = held ? `${held} for ${who}` : kind.startsWith("dispute-") ? `the dispute raised by ${who}` : who;
  return `At meter ${mpxn}, ${subject} ${verbs[kind][0]}.`;
}

/** Who becomes current or displaced, what stops or starts covering, which disputes end, and how many requests. */
export async function describeEffect(ctx: Context, { counts, examples, requestsEnded }: Effect): Promise<string[]> {
  const names = await namesIn(ctx, examples);
  const linesOf = (kind: ChangeKind): string[] => {
    const named = examples.filter((change) => change.kind === kind).map((change) => sentenceOf(change, names));
    const more = (counts[kind] ?? 0) - named.length;
    return more > 0 ? [...named, `${counted(more, ...nounsOf(kind))} ${verbs[kind][more > 1 ? 1 : 0]}.`] : named;
  };
  const unless = (kinds: ChangeKind[], sentence: string): string[] =>
    kinds.some((kind) => counts[kind]) ? [] : [sentence];
  return [
    ...changeKinds.flatMap(linesOf),
    ...unless(["current", "displaced", "not-current"], "Nobody becomes current or is displaced."),
    ...unless(["stops-covering", "starts-covering"], "No consent stops or starts covering."),
    requestsEnded > 0 ? `Ends ${counted(requestsEnded, "open request")} for good.` : "No open request ends.",
  ];
}

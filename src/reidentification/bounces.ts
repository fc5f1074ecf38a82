// What a mail that did not arrive does to requests, whether the relay refused it at once or sent it back later.

import { type Attempt, type MailEventKind, noteEvent } from "../mail/fate.ts";
import { holdIfBouncing } from "../mail/holding.ts";
import { markDead, wasReachedSince } from "../people/marks.ts";
import { findPerson } from "../people/store.ts";
import { type Context, inTransaction } from "../platform/index.ts";
import { findRequest } from "./finding.ts";
import { methodTable } from "./methods.ts";
import { markMailFailed, openRequests } from "./store.ts";
import { expireAll } from "./transitions.ts";

export type Failure = { kind: Exclude<MailEventKind, "complained">; to: string; status: string | null };

/** A link that cannot arrive ends its request. A code that cannot arrive leaves the page open, to say so. False for a repeat. */
export async function noteUndelivered(outer: Context, mail: Attempt, { kind, to, status }: Failure): Promise<boolean> {
  const isNew = await inTransaction(outer, async (ctx) => {
    if (!(await noteEvent(ctx, mail, kind, status))) return false;
    const own = mail.tokenRef ? await findRequest(ctx, mail.tokenRef) : undefined;
    // It did arrive, and what came back was a copy that the mailbox had forwarded.
    if (own?.proof?.factor === "email") return true;
    if (own) await markMailFailed(ctx, [mail]);
    if (kind === "returned") return true;
    const holder = await findPerson(ctx, to);
    // A bounce can take days, and says nothing against an address that a later mail has reached.
    const person = holder && !(await wasReachedSince(ctx, holder.personId, mail.at)) ? holder : undefined;
    const theirs = person ? await openRequests(ctx, { personIds: [person.personId] }) : [];
    const open = [...(own ? [own] : []), ...theirs.filter(({ tokenRef }) => tokenRef !== own?.tokenRef)];
    const links = open.filter(({ method, proof }) => methodTable[method].mailsLink && !proof);
    await expireAll(ctx, links, "undeliverable", "service");
    // After the requests, as a confirmation locks them.
    if (person) await markDead(ctx, person.personId, mail.at);
    return true;
  });
  if (isNew && kind === "bounced" && mail.campaignOf) await holdIfBouncing(outer, mail.campaignOf);
  return isNew;
}

/** For a mail that the relay refused, or that ran out of time before it was taken. */
export async function noteMailFailure(ctx: Context, mail: Attempt, to: string): Promise<void> {
  if (mail.state === "refused") await noteUndelivered(ctx, mail, { kind: "bounced", to, status: null });
  else if (mail.tokenRef) await markMailFailed(ctx, [mail]);
}

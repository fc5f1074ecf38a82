import type { Email } from "../mail/email.ts";
import { announce, announceWrite, type Write } from "../mail/queue.ts";
import type { SqlContext } from "../platform/context.ts";
import type { Language } from "../text/index.ts";
import { hasConfirmedWith, personById } from "./store.ts";

/**
 * Announces a change to a person, in their own language, if we have an address for them. With `duid` it is about that
 * company's write: it has a daily limit, and carries the company's own words only to someone who has confirmed with it.
 */
export async function tell(
  ctx: SqlContext,
  personId: string | null,
  write: (language: Language) => Email,
  { duid, ...cause }: Partial<Omit<Write, "bulk">> = {},
): Promise<void> {
  const person = personId ? await personById(ctx, personId) : undefined;
  if (!person?.email) return;
  const email = write(person.language ?? "en");
  if (!duid) return announce(ctx, person.email, email, cause.ir);
  const isCustomer = email.facts && (await hasConfirmedWith(ctx, person.personId, duid));
  const facts = email.facts?.filter(({ isFreeText }) => isCustomer || !isFreeText);
  // A company can name any number of mailboxes, so those that nobody has proved queue apart from its customers'.
  await announceWrite(ctx, person.email, { ...email, facts }, { ...cause, duid, bulk: !person.hasProved });
}

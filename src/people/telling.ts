import type { Email } from "../mail/email.ts";
import { announce } from "../mail/queue.ts";
import type { SqlContext } from "../platform/context.ts";
import type { Language } from "../text/index.ts";
import { personById } from "./store.ts";

/** Announces a change to a person, in their own language, if we have an address for them. See `announce` for the rest. */
export async function tell(
  ctx: SqlContext,
  personId: string | null,
  write: (language: Language) => Email,
  { ir, duid }: { ir?: string; duid?: string } = {},
): Promise<void> {
  const person = personId ? await personById(ctx, personId) : undefined;
  if (person?.email) await announce(ctx, person.email, write(person.language ?? "en"), ir, duid);
}

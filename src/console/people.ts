import { findOccupant } from "../identity/meter.ts";
import { type Person, personById } from "../people/store.ts";
import type { Context } from "../platform/index.ts";
import { notFound } from "../staff/permissions.ts";

/** By their id, or that of a record which names them. */
export async function requirePerson(ctx: Context, id: string): Promise<Person> {
  const person = await personById(ctx, id.startsWith("per_") ? id : ((await findOccupant(ctx, id))?.personId ?? ""));
  if (!person) throw notFound();
  return person;
}

import type { Context } from "../../platform/context.ts";
import { sha256 } from "../../platform/ids.ts";
import type { Member } from "../../staff/members.ts";
import type { Flash } from "../../staff/sessions.ts";
import type { Params } from "../params.ts";

/** Named as in the API, whose schemas check them. `options` are value and label. */
export type Field = {
  name: string;
  label: string;
  hint?: string;
  value?: string;
  multiline?: boolean;
  options?: [string, string][];
};

/** `next` is the page to go on to, if not the one that the action came from. */
export type Done = Pick<Flash, "secrets"> & { done: string; next?: string };

/**
 * What an action would change, and the change itself. It is worked out again on confirming, and performed only if it is
 * still what was shown. `digest` stands for whatever `effects` only count.
 */
export type Plan = { effects: string[]; digest?: string; perform(reason: string): Promise<Done> };

/** A plan as a page shows it. Its form sends `seen` back. */
export type Shown = { effects: string[]; seen: string };

export function shown({ effects, digest }: Plan): Shown {
  return { effects, seen: sha256(JSON.stringify([effects, digest])) };
}

export type Form = {
  title: string;
  button: string;
  isDangerous?: boolean;
  back: string;
  fields?: Field[];
  /** What to do about a preview that keeps changing. */
  ifChanging?: string;
  /** Throws an ApiError if what was typed will not do. */
  plan(typed: Params): Promise<Plan>;
};

/** `target` holds the ids of what it is done to. */
export type Action = (ctx: Context, member: Member, target: Params) => Promise<Form>;

/** How long a page waits for a void or an erasure, which then goes on by itself. */
export const WAIT_SECONDS = 3;

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en-GB")} ${count === 1 ? one : many}`;
}

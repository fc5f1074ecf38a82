import { randomInt } from "node:crypto";
import type { DataUser } from "../data-users/accounts.ts";
import { requireRegistered } from "../data-users/return-urls.ts";
import { type Addressee, addresseeAmong, findOccupant, type Occupant, occupantsOf } from "../identity/meter.ts";
import { hasBadCheckDigit, lastFour } from "../identity/mpxn.ts";
import { recordEnded, requireOwned } from "../identity/records.ts";
import type { Email } from "../mail/email.ts";
import { maskEmail } from "../platform/addresses.ts";
import { addSeconds } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { newId, newSecret } from "../platform/ids.ts";
import type { Language } from "../text/index.ts";
import { magicLinkEmail } from "./emails.ts";
import { type Opening, storeOpening } from "./opening.ts";
import { availableMethods, emailProof } from "./proof.ts";
import type { Method } from "./states.ts";

export type Wanted = {
  method: Method;
  returnUrl?: string;
  state?: string;
  language?: Language;
  expiresIn?: number;
  numberMatching?: boolean;
  emailFallback?: boolean;
};

export type Started = { tokenRef: string; expiresAt: Date; returnUrl: string | null } & (
  | { method: "magic-link"; dispatchedTo: string; matchCode?: string }
  | { method: "passkey-assert" | "passkey-register"; pageUrl: string }
);

/** The records to challenge. With `firstEnrolment`, the one record may register a passkey without proof. */
type Target = { records: Occupant[]; byMeter: boolean; firstEnrolment: boolean };

export async function currentAt(ctx: Context, mpxn: string): Promise<Occupant[]> {
  return (await occupantsOf(ctx, mpxn)).filter(({ standing }) => standing === "current");
}

export function startByMeter(ctx: Context, dataUser: DataUser, mpxn: string, wanted: Wanted): Promise<Started> {
  return start(ctx, dataUser, wanted, async () => {
    const records = await currentAt(ctx, mpxn);
    if (records.length > 0) return { records, byMeter: true, firstEnrolment: false };
    const cure = hasBadCheckDigit(mpxn)
      ? "Its check digit is wrong, so a typo is likely: check the number."
      : "Check the number, or verify the customer yourself and create a record.";
    throw new ApiError("NOT001", `No current identity record exists for this meter. ${cure}`, { field: "mpxn" });
  });
}

/** `justCreated` is for the session that is made with a new record. */
export function startForOwner(
  ctx: Context,
  dataUser: DataUser,
  ir: string,
  wanted: Wanted,
  justCreated = false,
): Promise<Started> {
  return start(ctx, dataUser, wanted, async () => {
    const record = requireOwned(await findOccupant(ctx, ir), dataUser.duid);
    if (record.standing === "ended") throw recordEnded();
    return {
      records: [record],
      byMeter: false,
      firstEnrolment: justCreated || (record.emailVersion === 0 && !record.hadPasskey),
    };
  });
}

async function start(ctx: Context, dataUser: DataUser, wanted: Wanted, find: () => Promise<Target>): Promise<Started> {
  const field = wanted.method === "magic-link" ? "redirect-url" : "passkey-return-url";
  if (wanted.returnUrl) await requireRegistered(ctx, dataUser, wanted.returnUrl, field);
  // A start takes no lock. If its record changes between the reading and the writing, it reads again.
  for (let attempt = 0; attempt < 5; attempt += 1) {
    const target = await find();
    requireAvailable(wanted.method, target);
    const addressee = wanted.method === "magic-link" ? addresseeAmong(target.records) : undefined;
    const { opening, started } = addressee
      ? planMagicLink(ctx, dataUser, wanted, addressee)
      : planPasskey(ctx, wanted, target);
    if (await storeOpening(ctx, { ...wanted, ...opening, duid: dataUser.duid, byMeter: target.byMeter }))
      return started;
  }
  throw new ApiError("CON001", "The identity record is being changed at this moment. Try again.");
}

function requireAvailable(method: Method, { records, firstEnrolment }: Target): void {
  const available = new Set(availableMethods(records));
  if (firstEnrolment) available.add("passkey-register");
  if (available.has(method)) return;
  const lacks = {
    "magic-link": "no email address",
    "passkey-assert": "no passkey",
    "passkey-register": "no email address or passkey to prove the customer with",
  }[method];
  const cure =
    available.size > 0
      ? `These methods would work: ${[...available].join(", ")}.`
      : "No method would work until the record's owner adds an email address.";
  throw new ApiError(method === "passkey-assert" ? "VAL003" : "VAL002", `The record has ${lacks}. ${cure}`, {
    field: "method",
  });
}

type Plan = { opening: Omit<Opening, "duid" | "byMeter" | "method">; started: Started };

function planMagicLink(ctx: Context, dataUser: DataUser, wanted: Wanted, record: Addressee): Plan {
  const seconds = wanted.expiresIn ?? ctx.settings.magicLinkTtlSeconds;
  const [tokenRef, secret, expiresAt] = [newId("mlr"), newSecret(), addSeconds(ctx.clock.now(), seconds)];
  const about = { company: dataUser.displayName, meter: lastFour(record.mpxn) };
  const url = `${ctx.settings.publicOrigin}/confirm?token=${secret}`;
  const letter = magicLinkEmail(wanted.language ?? "en", about, url, seconds, wanted.numberMatching === true, tokenRef);
  const matchCode = wanted.numberMatching ? newMatchCode(letter) : undefined;
  const mail = { to: record.email, letter, tokenRef };
  return {
    opening: { tokenRef, secret, expiresAt, matchCode, mail, records: [record], mailedProof: emailProof(record) },
    started: {
      method: "magic-link",
      tokenRef,
      expiresAt,
      matchCode,
      returnUrl: wanted.returnUrl ?? null,
      dispatchedTo: maskEmail(record.email),
    },
  };
}

/** Never a number that the mail happens to show, such as the 15 of "15 minutes". */
function newMatchCode({ before, after }: Email): string {
  const shown = [...before, ...after].join(" ");
  const codes = Array.from({ length: 90 }, (_, index) => String(index + 10));
  const unshown = codes.filter((code) => !shown.includes(code));
  return unshown.length > 45 ? (unshown[randomInt(unshown.length)] as string) : String(randomInt(10, 100));
}

function planPasskey(ctx: Context, wanted: Wanted, { records, firstEnrolment }: Target): Plan {
  const method = wanted.method === "passkey-assert" ? "passkey-assert" : "passkey-register";
  const [tokenRef, secret] = [newId("mlr"), newId("pks")];
  const expiresAt = addSeconds(ctx.clock.now(), ctx.settings.passkeyTtlSeconds);
  const unproved = method === "passkey-register" && firstEnrolment ? records[0] : undefined;
  const pageUrl = `${ctx.settings.publicOrigin}/passkey/${method === "passkey-assert" ? "assert" : "register"}?session=${secret}`;
  return {
    opening: {
      tokenRef,
      secret,
      expiresAt,
      records,
      proof: unproved && { ...emailProof(unproved), factor: "first-enrolment" },
    },
    started: { method, tokenRef, expiresAt, pageUrl, returnUrl: wanted.returnUrl ?? null },
  };
}

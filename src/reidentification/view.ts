import { lastFour } from "../identity/mpxn.ts";
import { maskEmail } from "../platform/addresses.ts";
import type { SqlContext } from "../platform/context.ts";
import type { Language } from "../text/index.ts";
import { awaitedCodeAddress, codeAddressee } from "./mailed-code.ts";
import { openSealed } from "./row.ts";
import { enrolmentProof, readSession, type Session, type Visitor, wayBack } from "./session.ts";
import { type Reason, stateAt } from "./states.ts";

export type Asking = { company: string; companyUrl: string | null; meter: string; language: Language | null };

export type OpenView = Asking & {
  step: "open";
  minutesLeft: number;
  needsNumber: boolean;
  hasPasskey: boolean;
  mayEnrol: boolean;
  /** Masked, since the Data User can open these pages too. */
  codeCanGoTo: string | null;
  codeSentTo: string | null;
  codeFailed: boolean;
};

export type Ending = Reason | "confirmed" | "spent" | "unavailable";
export type EndedView = Asking & { step: "ended"; ending: Ending; returnTo?: string };
export type View = OpenView | EndedView | { step: "unknown"; language: null };

/** What one of the three pages shows. Looking changes nothing, because mail scanners look too. */
export async function viewSession(ctx: SqlContext, visitor: Visitor): Promise<View> {
  const session = await readSession(ctx, visitor);
  if (!session) return { step: "unknown", language: null };
  const { company, contactUrl, returnUrl, language } = session;
  const companyUrl = contactUrl ?? (returnUrl && new URL(returnUrl).origin);
  const asking = { company, companyUrl, language, meter: lastFour(session.mpxn) };
  const now = ctx.clock.now();
  const ending = endingOf(session, now);
  if (ending)
    return {
      ...asking,
      step: "ended",
      ending,
      returnTo: session.sameBrowser ? wayBack(ctx, session).returnTo : undefined,
    };
  const masked = (email: string | undefined): string | null => (email ? maskEmail(email) : null);
  return {
    ...asking,
    step: "open",
    minutesLeft: Math.max(1, Math.round((session.expiresAt.getTime() - now.getTime()) / 60_000)),
    needsNumber: openSealed(ctx, session).matchCode !== undefined,
    hasPasskey: session.eligible.some((record) => record.credentialIds.length > 0),
    mayEnrol: enrolmentProof(session) !== undefined,
    codeCanGoTo: masked(codeAddressee(session)?.email),
    codeSentTo: masked(awaitedCodeAddress(session)),
    codeFailed: session.mailFailed,
  };
}

function endingOf(session: Session, now: Date): Ending | null {
  const { status, reason } = stateAt(now, session);
  if (status === "confirmed") return session.sameBrowser ? "confirmed" : "spent";
  if (reason) return reason;
  if (session.eligible.length === 0) return "record-ended";
  return session.companyActive ? null : "unavailable";
}

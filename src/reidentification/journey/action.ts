import type { CeremonyOptions } from "../../passkeys/webauthn.ts";
import type { SqlContext } from "../../platform/context.ts";
import type { Language, Problem } from "../../text/index.ts";
import type { Proven } from "../proof.ts";
import type { Position } from "./position.ts";
import type { Request } from "./request.ts";
import type { ButtonName } from "./steps.ts";

export type Submission = {
  button: ButtonName;
  /** The code or the number. */
  typed?: string;
  /** For a request with no meter: the keys of the homes that were chosen. */
  homes?: string[];
  /** The second half of a ceremony: what the device said. */
  answer?: unknown;
  /** Random for each drawing of the page, which shows a double tap for what it is. */
  form?: string;
  /** The language that the page was drawn in. */
  shownIn?: Language;
};

/** With none of these, the browser goes back to the page, which shows whatever now stands. */
export type Outcome = {
  finished?: true;
  returnTo?: string;
  problem?: Problem;
  options?: CeremonyOptions;
  resent?: true;
};

/** `chosenLanguage` is the customer's choice or the Data User's. Mail follows it, and never the browser's settings. */
export type Submitted = Submission & { request: Request; position: Position; chosenLanguage: Language | null };

/**
 * What one button does. With `proven`, the journey goes where the table of steps says. A refusal is returned rather
 * than thrown, so that a counted try or a used challenge is committed.
 */
export type Action = (ctx: SqlContext, submitted: Submitted) => Promise<Outcome & { proven?: Proven }>;

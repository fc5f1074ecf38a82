import type { ErrorCode } from "../../platform/errors.ts";
import type { Progress, StepName } from "../journey/steps.ts";

/** What the challenged records could prove themselves with. `firstEnrolment` is leave to register without proof. */
export type Factors = { email: boolean; passkey: boolean; firstEnrolment: boolean };

/** All that differs between methods. Starts and journeys read this, and know no method by name. */
export type MethodDefinition = {
  /** The page that the customer opens, and the query parameter that holds its secret. */
  path: string;
  parameter: string;
  newSecret(): string;
  /** Finds the secret at the start of that parameter, in lower case. */
  secretPattern: RegExp;
  /** True if we mail the page's address. Otherwise the Data User sends the browser there. */
  mailsLink: boolean;
  /** True if it may be a record's first enrolment. */
  enrolsFirst: boolean;
  returnUrlField: "redirect-url" | "passkey-return-url";
  /** The parameters that carry the token-ref back. */
  tokenParameters: string[];
  canStart(factors: Factors): boolean;
  /** The refusal when it cannot start. `what` completes "The record has …". */
  lacks: { code: ErrorCode; what: string };
  stepAt(progress: Progress): StepName;
};

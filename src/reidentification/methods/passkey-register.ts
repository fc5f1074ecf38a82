import { newId } from "../../platform/ids.ts";
import type { MethodDefinition } from "./method.ts";

export const passkeyRegister: MethodDefinition = {
  path: "/passkey/register",
  parameter: "session",
  newSecret: () => newId("pks"),
  secretPattern: /^pks_[0-9a-f]{24}(?![0-9a-z])/,
  mailsLink: false,
  enrolsFirst: true,
  returnUrlField: "passkey-return-url",
  tokenParameters: ["dar-passkey-token"],
  // A meter number is printed on every bill, so registering without proof would hand the record to whoever asked.
  canStart: ({ email, passkey, firstEnrolment }) => email || passkey || firstEnrolment,
  lacks: { code: "VAL002", what: "no email address or passkey to prove the customer with" },
  stepAt({ provedBy, awaitsCode }) {
    if (provedBy) return provedBy === "passkey" ? "keep" : "create";
    return awaitsCode ? "prove-code" : "prove";
  },
};

import { newId } from "../../platform/ids.ts";
import type { MethodDefinition } from "./method.ts";

export const passkeyAssert: MethodDefinition = {
  path: "/passkey/assert",
  parameter: "session",
  newSecret: () => newId("pks"),
  secretPattern: /^pks_[0-9a-f]{24}(?![0-9a-z])/,
  mailsLink: false,
  enrolsFirst: false,
  returnUrlField: "passkey-return-url",
  tokenParameters: ["dar-passkey-token"],
  canStart: ({ passkey }) => passkey,
  lacks: { code: "VAL003", what: "no passkey" },
  stepAt: ({ awaitsCode }) => (awaitsCode ? "assert-code" : "assert"),
};

import { newSecret } from "../../platform/ids.ts";
import type { MethodDefinition } from "./method.ts";

export const magicLink: MethodDefinition = {
  path: "/confirm",
  parameter: "token",
  newSecret,
  secretPattern: /^[0-9a-f]{48}(?![0-9a-z])/,
  mailsLink: true,
  enrolsFirst: false,
  returnUrlField: "redirect-url",
  // Clients look for either.
  tokenParameters: ["dar-passkey-token", "dar-reid-token"],
  canStart: ({ email }) => email,
  lacks: { code: "VAL002", what: "no email address" },
  stepAt: () => "landing",
};

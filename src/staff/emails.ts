import type { Email } from "../mail/email.ts";
import { withReference } from "../mail/reference.ts";

/** In English, like the console. `as` completes "invited you to its console …". */
export function invitationEmail(operator: string, as: string, url: string, hasJoined: boolean): Email {
  return {
    language: "en",
    subject: withReference("en", "Your invitation to the Consent ID console"),
    heading: "Join the console",
    before: [
      `${operator} has invited you to its console ${as}. You will create a passkey, which is how you sign in.`,
      ...(hasJoined ? ["It replaces the passkey that you had, and signs you out everywhere else."] : []),
    ],
    button: { label: "Accept the invitation", url },
    after: [
      "The invitation works once, for 3 days. Do not forward this email: whoever uses it joins as you.",
      "If you were not expecting it, ignore it.",
    ],
  };
}

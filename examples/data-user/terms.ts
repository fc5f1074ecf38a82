import type { Terms } from "consent-id-client";

export const NAME = "Sample Energy Insights";
export const PURPOSE = "To suggest ways to cut your energy bill";

/** What the customer is shown, and agrees to. */
export function termsFor(origin: string): Terms {
  const now = Date.now();
  return {
    "record-metadata": {
      "schema-version": "1.0",
      "controller-arrangement": {
        "arrangement-type": "sole",
        controllers: [{ name: NAME, role: "sole", "contact-url": origin }],
      },
    },
    processing: { "legal-basis": "uk-consent", purpose: PURPOSE, "data-types": ["HH-CONSUMPTION"] },
    notice: { "shared-notice": { "terms-url": `${origin}/terms`, "notice-version": "1" } },
    "access-event": {
      "registered-at": new Date(now).toISOString(),
      expiry: new Date(now + 365 * 86_400_000).toISOString(),
      consent: { "consent-type": "expressed-consent", method: "Consent ID" },
    },
  };
}

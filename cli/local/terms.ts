import type { Terms } from "../../client/index.ts";

export function sampleTerms(name: string, purpose: string): Terms {
  return {
    "record-metadata": {
      "schema-version": "1.0",
      "controller-arrangement": {
        "arrangement-type": "sole",
        controllers: [{ name, role: "sole", "contact-url": "https://sample-company.example/contact" }],
      },
    },
    processing: {
      "legal-basis": "uk-consent",
      purpose,
      "data-types": ["HH-CONSUMPTION"],
    },
    notice: { "shared-notice": { "terms-url": "https://sample-company.example/terms", "notice-version": "1" } },
    "access-event": {
      state: "ACTIVE",
      "registered-at": "2026-01-01T00:00:00Z",
      expiry: null,
      consent: { "consent-type": "expressed-consent", method: "Web form" },
    },
  };
}

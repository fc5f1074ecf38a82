import type { z } from "zod";
import type { newAccessRecord } from "../schemas/access-records.ts";

export const exampleId = (prefix: string): string => `${prefix}_0123456789abcdef01234567`;
export const exampleTime = "2026-03-01T09:30:00Z";
export const exampleMeter = "1234567890123";

export function exampleEnvelope(template: string): object {
  const resource = template.replace(/\{([\w-]+)\}/g, (_, name: string) =>
    exampleId(name === "token-ref" ? "mlr" : name),
  );
  return { resource, timestamp: exampleTime, "transaction-id": exampleId("tid") };
}

export const exampleAccessRecord: z.input<typeof newAccessRecord> = {
  "reidentification-token": exampleId("mlr"),
  "record-metadata": {
    "schema-version": "1.0",
    "controller-arrangement": {
      "arrangement-type": "sole",
      controllers: [{ name: "Sample Energy Ltd", role: "sole", "contact-url": "https://app.example/contact" }],
    },
  },
  processing: { "legal-basis": "uk-consent", purpose: "To suggest a cheaper tariff", "data-types": ["HH-CONSUMPTION"] },
  notice: { "shared-notice": { "terms-url": "https://app.example/terms", "notice-version": "3" } },
  "access-event": {
    "registered-at": exampleTime,
    expiry: "2027-03-01T09:30:00Z",
    consent: { "consent-type": "expressed-consent", method: "Web form" },
  },
};

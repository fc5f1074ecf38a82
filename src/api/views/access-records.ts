import type { z } from "zod";
import type { AccessRecord } from "../../access/store.ts";
import { leadController } from "../../access/terms.ts";
import { optionalTimestamp, timestamp } from "../../platform/clock.ts";
import type { Submission } from "../../reidentification/spending.ts";
import { exampleId, exampleTime } from "../examples.ts";
import type * as schemas from "../schemas/access-records.ts";

export function submissionOf({
  "reidentification-token": tokenRef,
  ...body
}: z.output<typeof schemas.accessRecordReplacement>) {
  const { "identity-record-ref": ir, ...metadata } = body["record-metadata"];
  return {
    terms: { ...body, "record-metadata": metadata },
    ir: ir ?? undefined,
    tokenRef: tokenRef ?? undefined,
  } satisfies Submission;
}

/** The stored terms are what `submissionOf` made. */
function termsOf(record: AccessRecord) {
  return record.terms as ReturnType<typeof submissionOf>["terms"];
}

export function publicAccessView(record: AccessRecord) {
  const { ak, state } = record;
  const { "access-event": event, notice = null, ...terms } = termsOf(record);
  const { "controller-reference": _, ...shown } = event;
  const revokedAt = { "revoked-at": optionalTimestamp(record.revokedAt) };
  return {
    ak,
    state,
    ...revokedAt,
    "customer-confirmed": record.customerConfirmed,
    ...terms,
    "record-metadata": {
      ...terms["record-metadata"],
      "record-identifier": ak,
      "created-at": timestamp(record.createdAt),
    },
    notice,
    "access-event": { ...shown, state, expiry: shown.expiry ?? null, ...revokedAt },
  };
}

export function accessSummaryView(record: AccessRecord) {
  const { processing, "record-metadata": metadata } = termsOf(record);
  return {
    ak: record.ak,
    "lead-controller-name": leadController(record.terms).name,
    "arrangement-type": metadata["controller-arrangement"]["arrangement-type"],
    "controller-count": metadata["controller-arrangement"].controllers.length,
    "legal-basis": processing["legal-basis"],
    purpose: processing.purpose,
    "data-types": processing["data-types"],
    state: record.state,
    expiry: optionalTimestamp(record.expiry),
    "customer-confirmed": record.customerConfirmed,
  };
}

export function ownAccessView(record: AccessRecord) {
  const view = publicAccessView(record);
  const reference = { "controller-reference": record.terms["access-event"]["controller-reference"] ?? null };
  return {
    ...accessSummaryView(record),
    ...view,
    ...reference,
    mpxn: record.mpxn,
    "record-metadata": { ...view["record-metadata"], "identity-record-ref": record.showsIr ? record.ir : undefined },
    "access-event": { ...view["access-event"], ...reference },
  };
}

export function accessTokenView({ ak, expiry }: AccessRecord) {
  return { "access-token": { key: ak, expiry: optionalTimestamp(expiry) } };
}

export const spendingErrors = {
  403: "AUTH003: another Data User's token-ref.",
  404: "NOT001: an unknown token-ref, or a record that is not yours.",
  422: "VAL002: the token-ref is unconfirmed or over an hour old, or its record has ended.",
};

export const exampleAccessRecord: z.input<typeof schemas.newAccessRecord> = {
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

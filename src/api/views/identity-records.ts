import type { z } from "zod";
import type { NewRecord } from "../../identity/records.ts";
import type { OwnRecord } from "../../operations/reading.ts";
import { optionalTimestamp, timestamp } from "../../platform/clock.ts";
import { exampleMeter } from "../examples.ts";
import type * as schemas from "../schemas/identity-records.ts";

export function newRecordOf(body: z.output<typeof schemas.recordFields>): NewRecord {
  const { mpxn, "move-in-date": moveInDate, address } = body["pii-principal"];
  const personal = {
    email: body.email ?? undefined,
    address: address ?? undefined,
    verification: body["principal-verification"] ?? undefined,
  };
  return {
    mpxn,
    moveInDate,
    expressedBy: body["expressed-by"],
    personal,
    customerReference: body["customer-reference"] ?? undefined,
  };
}

export function recordView(record: OwnRecord): z.input<typeof schemas.identityRecord> {
  const { ir, mpxn, address, erasedAt } = record;
  const day = (date: Date): string => date.toISOString().slice(0, 10);
  const moveOut = record.moveOutDate ? day(record.moveOutDate) : undefined;
  return {
    ir,
    "created-at": timestamp(record.createdAt),
    "pii-principal": erasedAt
      ? null
      : { mpxn, "move-in-date": day(record.moveInDate), "move-out-date": moveOut, address },
    "expressed-by": record.expressedBy as "data-subject" | "authorised-representative",
    "principal-verification": record.verification ?? null,
    standing: record.standing,
    "customer-reference": record.customerReference,
    "has-email": record.email !== undefined,
    "email-status": record.email && record.undeliverableVersion === record.emailVersion ? "undeliverable" : null,
    credentials: record.passkeys.map(({ credentialId, registeredAt, transports }) => ({
      "credential-id": credentialId,
      "registered-at": timestamp(registeredAt),
      transports,
    })),
    "anonymised-at": optionalTimestamp(erasedAt),
  };
}

export const exampleRecord: z.input<typeof schemas.recordFields> = {
  "pii-principal": { mpxn: exampleMeter, "move-in-date": "2021-06-01" },
  "expressed-by": "data-subject",
  email: "sample.one@example.com",
};

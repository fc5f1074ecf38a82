import type { z } from "zod";
import type { Change } from "../../identity/details.ts";
import type { NewRecord } from "../../identity/records.ts";
import type { OwnRecord } from "../../operations/reading.ts";
import type { SyncRow } from "../../operations/sync.ts";
import { optionalTimestamp, timestamp } from "../../platform/clock.ts";
import type { Fault } from "../../platform/errors.ts";
import { exampleMeter } from "../examples.ts";
import * as schemas from "../schemas/identity-records.ts";

type MoveOut = { "move-out-date"?: string | null };

/** A date in either place, or else a null in either. */
function moveOutOf(body: MoveOut & { "pii-principal"?: MoveOut | null }): string | null | undefined {
  const given = [body["move-out-date"], body["pii-principal"]?.["move-out-date"]];
  return given.find(Boolean) ?? given.find((date) => date === null);
}

export function changeOf(body: z.output<typeof schemas.recordChange>): Change {
  return {
    email: body.email,
    address: body.address,
    verification: body["principal-verification"],
    moveInDate: body["move-in-date"],
    moveOutDate: moveOutOf(body),
    customerReference: body["customer-reference"],
  };
}

const MOST_KEYS_NAMED = 20;

export function ignoredKeysOf(body: z.output<typeof schemas.recordChange>): Fault[] {
  const known = Object.keys(schemas.recordChange.shape);
  const inner = Object.keys(body["pii-principal"] ?? {}).map((key) => `pii-principal.${key}`);
  const changeable = known.filter((key) => key !== "pii-principal").join(", ");
  return [...Object.keys(body), ...inner]
    .filter((key) => !known.includes(key) && key !== "pii-principal.move-out-date")
    .slice(0, MOST_KEYS_NAMED)
    .map((key) => key.slice(0, 100))
    .map((field) => ({
      field,
      message: field.endsWith("mpxn")
        ? `${field} cannot be changed. Create a record at the other meter, and end or erase this one.`
        : `${field} is not a key that can be changed, and nothing else would change. Give any of: ${changeable}.`,
    }));
}

export function syncRowOf(row: z.output<typeof schemas.syncRow>): SyncRow {
  const { mpxn, "move-in-date": moveInDate, address } = row["pii-principal"];
  const { "expressed-by": expressedBy, "customer-reference": customerReference } = row;
  // A row's own keys are read as a change's are. These others are in `pii-principal`.
  return { ...changeOf(row), mpxn, moveInDate, address, expressedBy, customerReference };
}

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
    moveOutDate: moveOutOf(body) ?? undefined,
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
    "email-status": record.email && record.isUndeliverable ? "undeliverable" : null,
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

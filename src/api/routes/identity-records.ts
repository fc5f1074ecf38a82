import type { z } from "zod";
import { type IdentityRecord, type NewRecord, readRecord, searchRecords } from "../../identity/records.ts";
import { changeRecord, removeCredential } from "../../lifecycle/change.ts";
import { createRecord, importRecords } from "../../lifecycle/creation.ts";
import { eraseRecord } from "../../lifecycle/erasure.ts";
import { type Passkey, passkeysOf } from "../../passkeys/credentials.ts";
import { optionalTimestamp, timestamp } from "../../platform/clock.ts";
import type { Context } from "../../platform/context.ts";
import { availableMethods } from "../../reidentification/proof.ts";
import { currentAt } from "../../reidentification/start.ts";
import { errorItems } from "../replies.ts";
import { pageRequest, type Resource, route } from "../route.ts";
import * as schemas from "../schemas/identity-records.ts";
import { check } from "../validation.ts";
import { exampleId, exampleMeter } from "./examples.ts";
import { passkeyView } from "./reidentifications.ts";

function newRecordOf(body: z.output<typeof schemas.recordFields>): NewRecord {
  const { mpxn, "move-in-date": moveInDate, address } = body["pii-principal"];
  const personal = {
    email: body.email ?? undefined,
    address: address ?? undefined,
    verification: body["principal-verification"] ?? undefined,
  };
  return { mpxn, moveInDate, expressedBy: body["expressed-by"], personal };
}

function viewOf(record: IdentityRecord, passkeys: Passkey[]): z.input<typeof schemas.identityRecord> {
  const { ir, mpxn, address, anonymisedAt } = record;
  const day = (date: Date): string => date.toISOString().slice(0, 10);
  const moveOut = record.moveOutDate ? day(record.moveOutDate) : undefined;
  return {
    ir,
    "created-at": timestamp(record.createdAt),
    "pii-principal": anonymisedAt
      ? null
      : { mpxn, "move-in-date": day(record.moveInDate), "move-out-date": moveOut, address },
    "expressed-by": record.expressedBy as "data-subject" | "authorised-representative",
    "principal-verification": record.verification ?? null,
    "has-email": record.email !== undefined,
    credentials: passkeys
      .filter((passkey) => passkey.ir === ir)
      .map(({ credentialId, registeredAt, transports }) => ({
        "credential-id": credentialId,
        "registered-at": timestamp(registeredAt),
        transports,
      })),
    "anonymised-at": optionalTimestamp(anonymisedAt),
  };
}

async function recordAnswer(ctx: Context, duid: string, ir: string) {
  return { reply: { "identity-record": viewOf(await readRecord(ctx, duid, ir), await passkeysOf(ctx, [ir])) } };
}

const example: z.input<typeof schemas.recordFields> = {
  "pii-principal": { mpxn: exampleMeter, "move-in-date": "2021-06-01" },
  "expressed-by": "data-subject",
  email: "sample.one@example.com",
};

export const identityRecords: Resource = {
  name: "Identity records",
  routes: [
    route({
      method: "POST",
      path: "/v1/identity-records",
      operationId: "createIdentityRecord",
      summary: "Record who lives at a meter",
      description:
        "The record with the latest move-in date is the current one, so give the true date. The email is never returned.",
      access: "data_user",
      body: schemas.newRecord,
      example,
      statuses: [201],
      reply: schemas.createdReply,
      replyExample: { ir: exampleId("ir"), "passkey-registration-redirect": null },
      errors: {
        409: "CON001: a passkey registration was asked for on a record that has already ended.",
        422: "VAL002: the return URL is not registered.",
      },
      async handle({ ctx, caller, body }) {
        const returnUrl = body["initiate-passkey-registration"]
          ? new URL(body["passkey-return-url"] ?? "").href
          : undefined;
        const { ir, enrolment } = await createRecord(ctx, caller, newRecordOf(body), returnUrl);
        return {
          resource: `/v1/identity-records/${ir}`,
          reply: { ir, "passkey-registration-redirect": passkeyView(enrolment) },
        };
      },
    }),
    route({
      method: "POST",
      path: "/v1/identity-records/batch",
      operationId: "importIdentityRecords",
      summary: "Create up to 100 records",
      description:
        "Results are in the order given. A record with the meter, date and email of one of yours `exists`, so a batch can be sent again.",
      access: "data_user",
      body: schemas.recordBatch,
      example: { "identity-records": [example] },
      reply: schemas.batchReply,
      replyExample: { results: [{ result: "created", ir: exampleId("ir") }] },
      async handle({ ctx, caller, body }) {
        const checked = body["identity-records"].map((record) => check(schemas.recordFields, record));
        const good = checked.flatMap((each) => (each.faults ? [] : [newRecordOf(each.data)]));
        const imported = await importRecords(ctx, caller.duid, good, body["dry-run"] === true);
        const results = checked.flatMap(({ faults }): z.input<typeof schemas.batchReply>["results"] =>
          faults
            ? [{ result: "refused", ir: null, errors: errorItems({ code: "VAL001", faults }) }]
            : imported.splice(0, 1),
        );
        return { reply: { results } };
      },
    }),
    route({
      method: "GET",
      path: "/v1/identity-records",
      operationId: "findIdentityRecords",
      summary: "Find your own records by meter or email",
      access: "data_user",
      query: schemas.recordQuery,
      reply: schemas.recordsReply,
      async handle({ ctx, caller, query }) {
        const { items, nextCursor } = await searchRecords(ctx, caller.duid, query, pageRequest(query));
        const passkeys = await passkeysOf(
          ctx,
          items.map(({ ir }) => ir),
        );
        return {
          reply: { "identity-records": items.map((record) => viewOf(record, passkeys)), "next-cursor": nextCursor },
        };
      },
    }),
    route({
      method: "GET",
      path: "/v1/identity-records/exists",
      operationId: "identityRecordExists",
      summary: "Ask whether a meter has a current record",
      description: "A method is listed exactly when starting it would succeed.",
      access: "data_user",
      query: schemas.meterQuery,
      reply: schemas.existsReply,
      replyExample: { mpxn: exampleMeter, exists: true, "available-methods": ["magic-link", "passkey-register"] },
      async handle({ ctx, query: { mpxn } }) {
        const records = await currentAt(ctx, mpxn);
        return { reply: { mpxn, exists: records.length > 0, "available-methods": availableMethods(records) } };
      },
    }),
    route({
      method: "GET",
      path: "/v1/identity-records/{ir}",
      operationId: "getIdentityRecord",
      summary: "Read your own record",
      access: "data_user",
      reply: schemas.recordReply,
      handle: ({ ctx, caller, params }) => recordAnswer(ctx, caller.duid, params.ir),
    }),
    route({
      method: "PATCH",
      path: "/v1/identity-records/{ir}",
      operationId: "changeIdentityRecord",
      summary: "Change your own record",
      description:
        "Changing or removing the email keeps the passkeys, ends the record's open re-identifications, and is announced to the old address.",
      access: "data_user",
      body: schemas.recordChange,
      example: { "move-out-date": "2026-04-30" },
      reply: schemas.recordReply,
      errors: { 409: "CON001: the record is erased." },
      async handle({ ctx, caller, params, body }) {
        await changeRecord(ctx, caller, params.ir, {
          email: body.email,
          address: body.address,
          verification: body["principal-verification"],
          moveInDate: body["move-in-date"],
          moveOutDate: body["move-out-date"],
        });
        return recordAnswer(ctx, caller.duid, params.ir);
      },
    }),
    route({
      method: "DELETE",
      path: "/v1/identity-records/{ir}",
      operationId: "eraseIdentityRecord",
      summary: "Erase your own record",
      description: "Erases its personal data, passkeys and queued mail, and ends its open re-identifications.",
      access: "data_user",
      query: schemas.erasureQuery,
      reply: schemas.erasedReply,
      errors: { 409: "CON001: already erased, or one of your access records on it is active." },
      async handle({ ctx, caller, params: { ir }, query }) {
        return {
          reply: {
            ir,
            "anonymised-at": timestamp(await eraseRecord(ctx, caller.duid, ir, query.reason !== undefined)),
          },
        };
      },
    }),
    route({
      method: "DELETE",
      path: "/v1/identity-records/{ir}/credentials/{credential-id}",
      operationId: "removeCredential",
      summary: "Remove a passkey from your own record",
      access: "data_user",
      async handle({ ctx, caller, params }) {
        await removeCredential(ctx, caller.duid, params.ir, params["credential-id"]);
        return { reply: undefined };
      },
    }),
  ],
};

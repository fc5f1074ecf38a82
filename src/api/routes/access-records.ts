import { z } from "zod";
import { createAccessRecord, replaceAccessRecord, revokeAccessRecord, type Submission } from "../../access/changes.ts";
import { type AccessRecord, countAccessRecords, listAccessRecords, readAccessRecord } from "../../access/records.ts";
import { leadController } from "../../access/terms.ts";
import { recordTenancyChange } from "../../lifecycle/tenancy.ts";
import { optionalTimestamp, timestamp } from "../../platform/clock.ts";
import { pageRequest, type Resource, route } from "../route.ts";
import * as schemas from "../schemas/access-records.ts";
import { paging } from "../schemas/fields.ts";
import { meterQuery } from "../schemas/identity-records.ts";
import { validate } from "../validation.ts";
import { exampleAccessRecord, exampleId, exampleMeter } from "./examples.ts";

function submissionOf({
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

function publicView(record: AccessRecord) {
  const { ak, state } = record;
  const { "access-event": event, notice = null, ...terms } = termsOf(record);
  const { "controller-reference": _, ...shown } = event;
  const accessEvent = { ...shown, state, expiry: shown.expiry ?? null };
  return {
    ak,
    state,
    "revoked-at": optionalTimestamp(record.revokedAt),
    ...terms,
    notice,
    "access-event": accessEvent,
  };
}

function summaryView(record: AccessRecord) {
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
  };
}

function ownView(record: AccessRecord) {
  const view = publicView(record);
  const reference = { "controller-reference": record.terms["access-event"]["controller-reference"] ?? null };
  return {
    ...summaryView(record),
    ...view,
    ...reference,
    mpxn: record.mpxn,
    "record-metadata": { ...view["record-metadata"], "identity-record-ref": record.showsIr ? record.ir : undefined },
    "access-event": { ...view["access-event"], ...reference },
  };
}

function tokenOf({ ak, expiry }: AccessRecord) {
  return { "access-token": { key: ak, expiry: optionalTimestamp(expiry) } };
}

const spendingErrors = {
  403: "AUTH003: another Data User's token-ref.",
  404: "NOT001: an unknown token-ref, or a record that is not yours.",
  422: "VAL002: the token-ref is unconfirmed or over an hour old, or its record has ended.",
};

export const accessRecords: Resource = {
  name: "Access records",
  routes: [
    route({
      method: "POST",
      path: "/v1/access-records",
      operationId: "createAccessRecord",
      summary: "Register access, spending a token-ref",
      description:
        "Give exactly one of `reidentification-token` and `record-metadata.identity-record-ref`. A token-ref can be spent once, within an hour of its confirmation.",
      access: "data_user",
      body: schemas.newAccessRecord,
      example: exampleAccessRecord,
      statuses: [201],
      reply: schemas.accessTokenReply,
      replyExample: { "access-token": { key: exampleId("ak"), expiry: "2027-03-01T09:30:00Z" } },
      errors: { ...spendingErrors, 409: "CON001: the token-ref is spent, or the identity record has ended." },
      async handle({ ctx, caller, body }) {
        const record = await createAccessRecord(ctx, caller.duid, submissionOf(body));
        return { resource: `/v1/access-records/${record.ak}`, reply: tokenOf(record) };
      },
    }),
    route({
      method: "GET",
      path: "/v1/access-records/{ak}",
      operationId: "getAccessRecord",
      summary: "Check an access record",
      description: "For anyone who holds the key. It shows no personal data, meter number or reference.",
      access: "public",
      reply: schemas.accessRecordReply,
      handle: async ({ ctx, params }) => ({
        reply: { "access-record": publicView(await readAccessRecord(ctx, params.ak)) },
      }),
    }),
    route({
      method: "PUT",
      path: "/v1/access-records/{ak}",
      operationId: "replaceAccessRecord",
      summary: "Replace or renew an access record",
      description: "Both references may be left out. To renew, give a fresh token-ref, which is spent.",
      access: "data_user",
      body: schemas.accessRecordReplacement,
      example: exampleAccessRecord,
      reply: schemas.accessTokenReply,
      errors: { ...spendingErrors, 409: "CON001: it is not active, or the token-ref is spent or proves someone else." },
      handle: async ({ ctx, caller, params, body }) => ({
        reply: tokenOf(await replaceAccessRecord(ctx, caller.duid, params.ak, submissionOf(body))),
      }),
    }),
    route({
      method: "DELETE",
      path: "/v1/access-records/{ak}",
      operationId: "revokeAccessRecord",
      summary: "Revoke an access record",
      access: "data_user",
      reply: schemas.revokedReply,
      errors: { 409: "CON001: already revoked." },
      handle: async ({ ctx, caller, params: { ak } }) => ({
        reply: { ak, "revoked-at": timestamp(await revokeAccessRecord(ctx, caller.duid, ak)) },
      }),
    }),
    route({
      method: "GET",
      path: "/v1/records",
      operationId: "listAccessRecords",
      summary: "List your access records",
      access: "data_user",
      query: schemas.accessQuery,
      reply: schemas.ownRecordsReply,
      async handle({ ctx, caller, query }) {
        const filter = { duid: caller.duid, state: query.state, legalBasis: query["legal-basis"] };
        const { items, nextCursor } = await listAccessRecords(ctx, filter, pageRequest(query));
        return {
          reply: {
            records: items.map(ownView),
            total: await countAccessRecords(ctx, filter),
            "next-cursor": nextCursor,
          },
        };
      },
    }),
    route({
      method: "GET",
      path: "/v1/meter-points/{mpxn}/access-records",
      operationId: "listAccessRecordsAtMeter",
      summary: "List your access records at one meter",
      access: "data_user",
      query: z.object(paging),
      reply: schemas.meterAccessReply,
      async handle({ ctx, caller, params, query }) {
        const { mpxn } = validate(meterQuery, params);
        const { items, nextCursor } = await listAccessRecords(ctx, { duid: caller.duid, mpxn }, pageRequest(query));
        return { reply: { mpxn, "access-records": items.map(summaryView), "next-cursor": nextCursor } };
      },
    }),
    route({
      method: "POST",
      path: "/v1/cot-events",
      operationId: "reportTenancyChange",
      summary: "Report a change of tenancy (role dcc)",
      description:
        "From the effective date, records that moved in before it are ended. Access records stay, and their Data Users are told. A repeated `source-reference` answers 200.",
      access: "dcc",
      body: schemas.tenancyChange,
      example: { mpxn: exampleMeter, "effective-date": "2026-05-01", "source-reference": "cot-0001" },
      statuses: [201, 200],
      reply: schemas.tenancyChangeReply,
      errors: { 409: "CON001: the source-reference was used for another meter." },
      async handle({ ctx, caller, body }) {
        const reported = {
          mpxn: body.mpxn,
          effectiveDate: body["effective-date"],
          sourceReference: body["source-reference"],
        };
        const { repeated, activeRecordsAffected, dataUsersNotified } = await recordTenancyChange(
          ctx,
          caller.duid,
          reported,
        );
        return {
          status: repeated ? 200 : 201,
          reply: { "active-records-affected": activeRecordsAffected, "data-users-notified": dataUsersNotified },
        };
      },
    }),
  ],
};

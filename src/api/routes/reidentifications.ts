import type { z } from "zod";
import { optionalTimestamp, timestamp } from "../../platform/clock.ts";
import { type Started, startByMeter, startForOwner, type Wanted } from "../../reidentification/start.ts";
import { cancel, readStatus, type StatusReport } from "../../reidentification/status.ts";
import { type Answer, type Resource, type Route, route } from "../route.ts";
import * as schemas from "../schemas/reidentification.ts";
import { exampleId, exampleMeter, exampleTime } from "./examples.ts";

function wantedBy(body: z.output<typeof schemas.startForOwner>): Wanted {
  const returnUrl = body[body.method === "magic-link" ? "redirect-url" : "passkey-return-url"];
  return {
    method: body.method,
    returnUrl: returnUrl ? new URL(returnUrl).href : undefined,
    state: body.state ?? undefined,
    language: body.language ?? undefined,
    expiresIn: body["expires-in"] ?? undefined,
    numberMatching: body["number-matching"] ?? undefined,
    emailFallback: body["email-fallback"] ?? undefined,
  };
}

export function passkeyView(started: Started | undefined): z.input<typeof schemas.passkeyRedirect> | null {
  if (!started || started.method === "magic-link") return null;
  const { pageUrl, tokenRef, expiresAt, returnUrl } = started;
  return {
    "redirect-url": pageUrl,
    "token-ref": tokenRef,
    "expires-at": timestamp(expiresAt),
    "return-url": returnUrl,
  };
}

function startAnswer(started: Started): Answer<z.input<typeof schemas.startReply>> {
  const { method, tokenRef, expiresAt, returnUrl } = started;
  const magicLink =
    started.method === "magic-link"
      ? {
          "dispatched-to": started.dispatchedTo,
          "expires-at": timestamp(expiresAt),
          "token-ref": tokenRef,
          "redirect-url": returnUrl,
          "match-code": started.matchCode,
        }
      : null;
  return {
    resource: `/v1/identity-records/reidentify/${tokenRef}`,
    reply: { method, "magic-link": magicLink, passkey: passkeyView(started) },
  };
}

function statusAnswer(report: StatusReport): Answer<z.input<typeof schemas.statusReply>> {
  const { method, status, mpxn, state, reason, evidence, receipt } = report;
  return {
    reply: {
      "token-ref": report.tokenRef,
      method,
      status,
      "confirmed-at": optionalTimestamp(report.confirmedAt),
      mpxn,
      state,
      "expires-at": timestamp(report.expiresAt),
      reason,
      evidence,
      "email-delivery": report.emailDelivery,
      "spent-on": report.spentOn,
      receipt,
    },
  };
}

const starting = {
  method: "POST",
  access: "data_user",
  reply: schemas.startReply,
  replyExample: {
    method: "magic-link",
    "magic-link": {
      "dispatched-to": "s*****e@example.com",
      "expires-at": exampleTime,
      "token-ref": exampleId("mlr"),
      "redirect-url": "https://app.example/done",
    },
    passkey: null,
  },
} as const;

const startErrors = {
  422: "VAL002: no email on record, or the return URL is not registered. VAL003: no passkey on record.",
  429: "RATE001: too many emails to this customer.",
};

/** Reading and cancelling, which both ways of starting have at a path of their own. */
function statusRoutes(path: `${string}/{token-ref}`, suffix: string, of: string): Route[] {
  const common = { path, access: "data_user", reply: schemas.statusReply } as const;
  const errors = { 403: "AUTH003: another Data User's token-ref." };
  const referenceOf = (duid: string, params: unknown) => {
    const { ir, "token-ref": tokenRef } = params as { ir?: string; "token-ref": string };
    return { duid, ir, tokenRef };
  };
  return [
    route({
      ...common,
      method: "GET",
      operationId: `getStatus${suffix}`,
      summary: `Read the status${of}`,
      description:
        "Believe this, not the redirect. `pending` becomes `confirmed` or `expired`, for good. Reading changes nothing.",
      errors,
      replyExample: {
        "token-ref": exampleId("mlr"),
        method: "magic-link",
        status: "confirmed",
        "confirmed-at": exampleTime,
        mpxn: exampleMeter,
        state: null,
        "expires-at": "2026-03-01T09:44:00Z",
        reason: null,
        evidence: { factor: "email", "record-verification": "verified", "own-record": false },
        "email-delivery": "sent",
        "spent-on": null,
        receipt: "eyJhbGciOiJFUzI1NiJ9…",
      },
      handle: async ({ ctx, caller, params }) => statusAnswer(await readStatus(ctx, referenceOf(caller.duid, params))),
    }),
    route({
      ...common,
      method: "DELETE",
      operationId: `cancel${suffix}`,
      summary: `Cancel${of || " a pending re-identification"}`,
      errors: { ...errors, 409: "CON001: it is not pending." },
      handle: async ({ ctx, caller, params }) => statusAnswer(await cancel(ctx, referenceOf(caller.duid, params))),
    }),
  ];
}

export const reidentifications: Resource = {
  name: "Re-identification",
  routes: [
    route({
      ...starting,
      path: "/v1/identity-records/reidentify",
      operationId: "reidentify",
      summary: "Challenge whoever lives at a meter",
      description:
        "A magic link is mailed to the customer. For a passkey method, send their browser to `passkey.redirect-url`. They come back with `dar-passkey-token`, or with `dar-error`.",
      body: schemas.startByMeter,
      example: { mpxn: exampleMeter, method: "magic-link", "redirect-url": "https://app.example/done" },
      errors: { ...startErrors, 404: "NOT001: no current record at this meter." },
      handle: async ({ ctx, caller, body }) => startAnswer(await startByMeter(ctx, caller, body.mpxn, wantedBy(body))),
    }),
    ...statusRoutes("/v1/identity-records/reidentify/{token-ref}", "", ""),
    route({
      ...starting,
      path: "/v1/identity-records/{ir}/re-identify",
      operationId: "reidentifyOwnRecord",
      summary: "Challenge the person on your own record",
      body: schemas.startForOwner,
      example: { method: "magic-link", "redirect-url": "https://app.example/done" },
      errors: { ...startErrors, 409: "CON001: the record has ended." },
      handle: async ({ ctx, caller, params, body }) =>
        startAnswer(await startForOwner(ctx, caller, params.ir, wantedBy(body))),
    }),
    ...statusRoutes("/v1/identity-records/{ir}/re-identify/{token-ref}", "OnOwnRecord", " by your own record"),
  ],
};

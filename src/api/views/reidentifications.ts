import type { z } from "zod";
import { homeProofView } from "../../identity/home-proof.ts";
import { optionalTimestamp, timestamp } from "../../platform/clock.ts";
import { methodTable } from "../../reidentification/methods.ts";
import type { Started, StartOptions } from "../../reidentification/start.ts";
import type { StatusReport, Summary } from "../../reidentification/status.ts";
import { exampleId, exampleMeter, exampleTime } from "../examples.ts";
import type { Answer, Call } from "../route.ts";
import { consentRequestOf } from "../schemas/consent.ts";
import type * as schemas from "../schemas/reidentification.ts";

type StartCall = Pick<Call<string, "data_user", unknown, z.output<typeof schemas.startForOwner>>, "body" | "keepReply">;

export function startOptionsOf({ body, keepReply }: StartCall): StartOptions {
  const returnUrl = body[methodTable[body.method].returnUrlField];
  return {
    method: body.method,
    returnUrl: returnUrl ? new URL(returnUrl).href : undefined,
    state: body.state ?? undefined,
    language: body.language ?? undefined,
    expiresIn: body["expires-in"] ?? undefined,
    numberMatching: body["number-matching"] ?? undefined,
    emailFallback: body["email-fallback"] ?? undefined,
    campaign: body.campaign ?? undefined,
    consent: consentRequestOf(body),
    keepReply: keepReply && ((started) => keepReply(startAnswer(started))),
  };
}

export function passkeyView(started: Started | undefined): z.input<typeof schemas.passkeyRedirect> | null {
  if (!started || !("pageUrl" in started)) return null;
  const { pageUrl, tokenRef, expiresAt, returnUrl } = started;
  return {
    "redirect-url": pageUrl,
    "token-ref": tokenRef,
    "expires-at": timestamp(expiresAt),
    "return-url": returnUrl,
  };
}

export function startAnswer(started: Started): Answer<z.input<typeof schemas.startReply>> {
  const { method, tokenRef, expiresAt, returnUrl } = started;
  const magicLink =
    "dispatchedTo" in started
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

export function summaryView(summary: Summary): z.input<typeof schemas.listReply>["reidentifications"][number] {
  return {
    "token-ref": summary.tokenRef,
    method: summary.method,
    status: summary.status,
    "confirmed-at": optionalTimestamp(summary.confirmedAt),
    mpxn: summary.mpxn,
    state: summary.state,
    "expires-at": timestamp(summary.expiresAt),
    reason: summary.reason,
    evidence: summary.evidence,
    "email-delivery": summary.emailDelivery,
    unsubscribed: summary.unsubscribed,
    "spent-on": summary.spentOn,
    "created-at": timestamp(summary.createdAt),
    campaign: summary.campaign,
    subject: summary.subject,
    occupancy: summary.occupancy,
    "settles-by": optionalTimestamp(summary.settlesBy),
    "home-proof": homeProofView(summary.proof?.homeProvedAt),
    "access-keys": summary.accessKeys ?? [],
  };
}

export function statusAnswer(report: StatusReport): Answer<z.input<typeof schemas.statusReply>> {
  return { reply: Object.assign(summaryView(report), { receipt: report.receipt }) };
}

export const startErrors = {
  422: "VAL002: no email on record, or the return URL is not registered. VAL003: no passkey on record.",
  429: "RATE001: too many emails to this customer.",
};

export const exampleStarted: z.input<typeof schemas.startReply> = {
  method: "magic-link",
  "magic-link": {
    "dispatched-to": "s*****e@example.com",
    "expires-at": exampleTime,
    "token-ref": exampleId("mlr"),
    "redirect-url": "https://app.example/done",
  },
  passkey: null,
};

export const exampleStatus: z.input<typeof schemas.statusReply> = {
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
  unsubscribed: false,
  "spent-on": null,
  "created-at": "2026-03-01T09:29:00Z",
  campaign: null,
  subject: exampleId("sub"),
  occupancy: "claimed",
  "settles-by": null,
  "home-proof": null,
  "access-keys": [],
  receipt: "eyJhbGciOiJFUzI1NiJ9…",
};

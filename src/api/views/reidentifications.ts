import type { z } from "zod";
import { optionalTimestamp, timestamp } from "../../platform/clock.ts";
import type { Started, Wanted } from "../../reidentification/start.ts";
import type { StatusReport } from "../../reidentification/status.ts";
import { exampleId, exampleMeter, exampleTime } from "../examples.ts";
import type { Answer } from "../route.ts";
import type * as schemas from "../schemas/reidentification.ts";

export function wantedBy(body: z.output<typeof schemas.startForOwner>): Wanted {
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

export function startAnswer(started: Started): Answer<z.input<typeof schemas.startReply>> {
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

export function statusAnswer(report: StatusReport): Answer<z.input<typeof schemas.statusReply>> {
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
  "spent-on": null,
  receipt: "eyJhbGciOiJFUzI1NiJ9…",
};

import assert from "node:assert/strict";
import { randomBytes, randomInt } from "node:crypto";
import type { Inbox } from "../../cli/demo/inbox.ts";
import { conformanceTo } from "./conformance.ts";
import { until } from "./ports.ts";

export const ADMIN_TOKEN = randomBytes(24).toString("hex");
export const RETURN_URL = "https://app.example/done";

export const newKey = () => randomBytes(32).toString("base64");
export const newMeter = () => `12${randomInt(1e10, 1e11)}`;
export const newEmail = () => `sample.${randomBytes(5).toString("hex")}@example.com`;

export function baseSettings(origin: string, smtpPort: number) {
  return {
    PUBLIC_ORIGIN: origin,
    SMTP_URL: `smtp://127.0.0.1:${smtpPort}`,
    MAIL_FROM: "Consent ID <id@service.example>",
    SECRET_KEYS: newKey(),
    ADMIN_TOKEN,
    WEBHOOK_ALLOWED_HOSTS: "127.0.0.1",
  };
}

export function recordBody(mpxn: string, moveIn = "2021-06-01", more = {}) {
  return { "pii-principal": { mpxn, "move-in-date": moveIn }, "expressed-by": "data-subject", ...more };
}

export const verification = (outcome: string) => ({
  method: "bank-check",
  "verified-at": "2024-01-01T00:00:00Z",
  outcome,
});

export function accessBody({
  token,
  ir,
  expiry = null,
  basis = "uk-consent",
}: {
  token?: string;
  ir?: string;
  expiry?: string | null;
  basis?: string;
}) {
  const isConsent = basis.includes("consent");
  return {
    "reidentification-token": token,
    "record-metadata": {
      "schema-version": "1.0",
      "identity-record-ref": ir,
      "controller-arrangement": {
        "arrangement-type": "sole",
        "art26-reference": null,
        controllers: [{ name: "Sample Controller Ltd", role: "sole", "contact-url": "https://app.example/contact" }],
      },
    },
    processing: { "legal-basis": basis, purpose: "To suggest a cheaper tariff", "data-types": ["HH-CONSUMPTION"] },
    notice: isConsent ? { "shared-notice": { "terms-url": "https://app.example/terms", "notice-version": "1" } } : null,
    "access-event": {
      state: "ACTIVE",
      "registered-at": "2026-01-01T00:00:00Z",
      expiry,
      "controller-reference": "customer-ref-42",
      consent: isConsent ? { "consent-type": "expressed-consent", method: "Web form" } : null,
    },
  };
}

export type Send = (path: string, init: RequestInit) => Promise<Response>;

/** The API as tests use it. Every reply is checked against the service's own OpenAPI document. */
export async function connectApi(send: Send, inbox: Pick<Inbox, "messages">, taken = new Set()) {
  const conforms = conformanceTo(await (await send("/v1/openapi.json", {})).json());

  async function raw(path: string, init: RequestInit) {
    const response = await send(path, init);
    const text = await response.text();
    const body = text ? JSON.parse(text) : undefined;
    conforms.reply(init.method ?? "GET", path, response.status, body);
    const errors = body?.errors ?? [];
    return {
      status: response.status,
      headers: response.headers,
      body,
      text,
      outcome: `${response.status} ${errors[0]?.["error-code"] ?? ""}`.trim(),
      fields: errors.map(({ field }) => field),
    };
  }

  const as =
    (token?: string) =>
    (method: string, path: string, body?: unknown, headers = {}) =>
      raw(path, {
        method,
        body: JSON.stringify(body),
        headers: { ...(token && { Authorization: `Bearer ${token}` }), "Content-Type": "application/json", ...headers },
      });
  const admin = as(ADMIN_TOKEN);
  const buyToken = (duid: string, secret: string) =>
    raw("/v1/auth/token", { headers: { Authorization: `Basic ${btoa(`${duid}:${secret}`)}` } });

  /** The next mail to this address that no test has read yet. */
  async function mailTo(address: string, subject = /./) {
    const message = await until(`a mail to ${address}`, () =>
      inbox.messages.find((each) => each.to === address && subject.test(each.subject) && !taken.has(each)),
    );
    taken.add(message);
    return {
      ...message,
      link: /https?:\S+token=\w+/.exec(message.text)?.[0] ?? "",
      code: /\b\d{6}\b/.exec(message.text)?.[0] ?? "",
    };
  }

  async function signIn(duid: string, secret: string) {
    return withToken({ duid, secret, token: (await buyToken(duid, secret)).body["bearer-token"] });
  }

  function withToken({ duid, secret, token }: { duid: string; secret: string; token: string }) {
    const call = as(token);
    const ok = async (method: string, path: string, body?: unknown) => {
      const reply = await call(method, path, body);
      assert.ok(reply.status < 300, reply.text);
      return reply.body;
    };
    return {
      duid,
      secret,
      token,
      call,
      ok,
      status: (tokenRef: string) => ok("GET", `/v1/identity-records/reidentify/${tokenRef}`),
      spend: (tokenRef: string, more = {}) =>
        call("POST", "/v1/access-records", accessBody({ token: tokenRef, ...more })),
      async addRecord({ mpxn = newMeter(), email = newEmail() as string | null, moveIn = "2021-06-01", ...more } = {}) {
        const reply = await ok("POST", "/v1/identity-records", recordBody(mpxn, moveIn, { email, ...more }));
        return { ir: reply.ir, mpxn, email: email as string, enrolment: reply["passkey-registration-redirect"] };
      },
      /** Starts by meter number, or on the owner's route with `own`. `url` is the page that the customer opens. */
      async start(
        record: { mpxn: string; email?: string; ir?: string },
        method = "magic-link",
        { own = false, ...more }: Record<string, unknown> = {},
      ) {
        const path = own ? `/v1/identity-records/${record.ir}/re-identify` : "/v1/identity-records/reidentify";
        const reply = await ok("POST", path, { mpxn: record.mpxn, method, ...more });
        const mail =
          method === "magic-link" ? await mailTo(record.email ?? "", /confirm it's you|gadarnhau/) : undefined;
        return {
          reply,
          mail,
          tokenRef: (reply["magic-link"] ?? reply.passkey)["token-ref"],
          url: mail?.link ?? reply.passkey["redirect-url"],
        };
      },
    };
  }

  async function addDataUser(fields = {}) {
    const { body, text } = await admin("POST", "/v1/admin/data-users", {
      "display-name": "Sample Energy",
      "return-urls": [RETURN_URL],
      ...fields,
    });
    assert.ok(body.duid, text);
    return signIn(body.duid, body.secret);
  }

  return { raw, as, admin, buyToken, signIn, withToken, addDataUser, mailTo, conforms };
}

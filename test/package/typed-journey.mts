// Compiled by generated-types.test.ts, against types that it generates.
import createClient from "openapi-fetch";
import type { paths } from "./schema.mjs";

type Account = { duid: string; token: string };
type Setting = {
  baseUrl: string;
  fetch: (request: Request) => Promise<Response>;
  company: Account;
  provider: Account;
  agree(email: string): Promise<unknown>;
};

function dataOf<T>({ data, error }: { data?: T; error?: unknown }): T {
  if (!data) throw new Error(JSON.stringify(error));
  return data;
}

export async function journey({ baseUrl, fetch, company, provider, agree }: Setting) {
  const clientOf = ({ token }: Account) =>
    createClient<paths>({ baseUrl, fetch, headers: { Authorization: `Bearer ${token}` } });
  const [api, mpxn, email] = [clientOf(company), "1200012345679", "sample.one@example.com"];

  const principal = { mpxn, "move-in-date": "2021-06-01" };
  const { results: synced } = dataOf(
    await api.POST("/v1/identity-records/sync", {
      body: {
        "identity-records": [
          { "pii-principal": principal, "expressed-by": "data-subject", "customer-reference": "A1", email },
        ],
      },
    }),
  );
  const started = dataOf(
    await api.POST("/v1/identity-records/reidentify", {
      body: {
        mpxn,
        method: "magic-link",
        "expected-email": email,
        "access-record": {
          "record-metadata": {
            "schema-version": "1.0",
            "controller-arrangement": {
              "arrangement-type": "sole",
              controllers: [{ name: "Sample Energy Ltd", role: "sole", "contact-url": "https://app.example/contact" }],
            },
          },
          processing: { "legal-basis": "uk-consent", purpose: "A sample purpose", "data-types": ["HH-CONSUMPTION"] },
          notice: { "shared-notice": { "terms-url": "https://app.example/terms", "notice-version": "1" } },
          "access-event": { "registered-at": "2026-01-01T00:00:00Z", consent: { "consent-type": "expressed-consent" } },
        },
      },
    }),
  );
  await agree(email);
  const path = { "token-ref": started["magic-link"]?.["token-ref"] ?? "" };
  const { status, "access-keys": keys } = dataOf(
    await api.GET("/v1/identity-records/reidentify/{token-ref}", { params: { path, query: { wait: 1 } } }),
  );
  const question = { mpxn, "data-type": "HH-CONSUMPTION", duid: company.duid, from: "2026-01-01" } as const;
  const { results } = dataOf(
    await clientOf(provider).POST("/v1/access-checks", { body: { checks: [{ ...question, ak: keys[0].ak }] } }),
  );
  const { total } = dataOf(await api.GET("/v1/records", { params: { query: { limit: 10 } } }));
  return { synced: synced[0].result, status, covers: results[0].covers, from: results[0]["data-from"], listed: total };
}

export function mistake(api: ReturnType<typeof createClient<paths>>) {
  // @ts-expect-error The types must be real ones, which refuse a method that does not exist.
  return api.POST("/v1/identity-records/reidentify", { body: { mpxn: "1200012345679", method: "carrier-pigeon" } });
}

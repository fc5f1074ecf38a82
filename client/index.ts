import { createRemoteJWKSet, customFetch, jwtVerify } from "jose";
import { type CallOptions, type Options, pause, Transport } from "./transport.ts";
import type * as T from "./types.ts";

export { ConsentIdError } from "./error.ts";
export type * from "./types.ts";
export { verifyWebhook } from "./webhooks.ts";
export type { CallOptions, Options };

/** Escapes each value, so that one taken from a visitor's URL cannot name another route. */
function path(parts: TemplateStringsArray, ...values: string[]): string {
  if (values.some((value) => !value || /^\.+$/.test(value)))
    throw new TypeError(`An id is missing from ${parts.join("…")}`);
  return String.raw({ raw: parts }, ...values.map(encodeURIComponent));
}

function query(values: object = {}): string {
  const pairs = Object.entries(values).filter(([, value]) => value !== undefined);
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : "";
}

/** A Data User's client. Requests and replies have the API's own shapes, and a refusal is a ConsentIdError. */
export class ConsentId {
  readonly #api: Transport;
  readonly #keys: ReturnType<typeof createRemoteJWKSet>;
  readonly #receiptChecks: { issuer: string; audience: string; algorithms: string[] };

  constructor(options: Options) {
    this.#api = new Transport(options);
    this.#keys = createRemoteJWKSet(new URL(this.#api.urlOf("/.well-known/jwks.json")), {
      [customFetch]: options.fetch,
    });
    this.#receiptChecks = {
      issuer: options.issuer ?? new URL(options.url).origin,
      audience: options.duid,
      algorithms: ["ES256"],
    };
  }

  /** Challenges whoever lives at a meter. */
  reidentify<Method extends T.StartByMeter["method"]>(
    body: T.StartByMeter & { method: Method },
    options?: CallOptions,
  ): Promise<T.Started<Method>> {
    return this.#api.call("POST", "/v1/identity-records/reidentify", body, options);
  }

  reidentifyOwnRecord<Method extends T.StartForOwner["method"]>(
    ir: string,
    body: T.StartForOwner & { method: Method },
    options?: CallOptions,
  ): Promise<T.Started<Method>> {
    return this.#api.call("POST", path`/v1/identity-records/${ir}/re-identify`, body, options);
  }

  getStatus(tokenRef: string, options?: CallOptions): Promise<T.Status> {
    return this.#api.call("GET", path`/v1/identity-records/reidentify/${tokenRef}`, undefined, options);
  }

  /** Polls until the status is `confirmed` or `expired`, and gives it. Check which. */
  async waitForResult(
    tokenRef: string,
    { signal, intervalSeconds = 2 }: { signal?: AbortSignal; intervalSeconds?: number } = {},
  ): Promise<T.Status> {
    for (;;) {
      const status = await this.getStatus(tokenRef, { signal });
      if (status.status !== "pending") return status;
      await pause(intervalSeconds, signal);
    }
  }

  cancel(tokenRef: string, options?: CallOptions): Promise<T.Status> {
    return this.#api.call("DELETE", path`/v1/identity-records/reidentify/${tokenRef}`, undefined, options);
  }

  /** Gives the receipt's claims, or throws unless this service signed it for you. */
  async verifyReceipt(receipt: string | null): Promise<T.Receipt> {
    if (!receipt) throw new TypeError("There is no receipt. Only a confirmed status has one.");
    return (await jwtVerify<T.Receipt>(receipt, this.#keys, this.#receiptChecks)).payload;
  }

  exists(mpxn: string, options?: CallOptions): Promise<T.Exists> {
    return this.#api.call("GET", `/v1/identity-records/exists${query({ mpxn })}`, undefined, options);
  }

  createIdentityRecord(body: T.NewIdentityRecord, options?: CallOptions): Promise<T.IdentityRecordCreated> {
    return this.#api.call("POST", "/v1/identity-records", body, options);
  }

  /** At most 100 records, and 64 KiB. */
  importIdentityRecords(
    records: T.BatchedIdentityRecord[],
    options?: CallOptions & { dryRun?: boolean },
  ): Promise<T.BatchResults> {
    return this.#api.call(
      "POST",
      "/v1/identity-records/batch",
      { "identity-records": records, "dry-run": options?.dryRun },
      options,
    );
  }

  getIdentityRecord(ir: string, options?: CallOptions): Promise<T.IdentityRecordReply> {
    return this.#api.call("GET", path`/v1/identity-records/${ir}`, undefined, options);
  }

  findIdentityRecords(
    filter: { mpxn?: string; email?: string } & T.Paging,
    options?: CallOptions,
  ): Promise<T.IdentityRecordList> {
    return this.#api.call("GET", `/v1/identity-records${query(filter)}`, undefined, options);
  }

  changeIdentityRecord(
    ir: string,
    body: T.IdentityRecordChange,
    options?: CallOptions,
  ): Promise<T.IdentityRecordReply> {
    return this.#api.call("PATCH", path`/v1/identity-records/${ir}`, body, options);
  }

  eraseIdentityRecord(ir: string, options?: CallOptions & { reason?: "created-in-error" }): Promise<T.Erased> {
    return this.#api.call(
      "DELETE",
      path`/v1/identity-records/${ir}` + query({ reason: options?.reason }),
      undefined,
      options,
    );
  }

  removeCredential(ir: string, credentialId: string, options?: CallOptions): Promise<void> {
    return this.#api.call("DELETE", path`/v1/identity-records/${ir}/credentials/${credentialId}`, undefined, options);
  }

  /** With `reidentification-token`, this spends the token-ref. */
  createAccessRecord(body: T.NewAccessRecord, options?: CallOptions): Promise<T.AccessToken> {
    return this.#api.call("POST", "/v1/access-records", body, options);
  }

  getAccessRecord(ak: string, options?: CallOptions): Promise<T.AccessRecordReply> {
    return this.#api.call("GET", path`/v1/access-records/${ak}`, undefined, options);
  }

  replaceAccessRecord(ak: string, body: T.NewAccessRecord, options?: CallOptions): Promise<T.AccessToken> {
    return this.#api.call("PUT", path`/v1/access-records/${ak}`, body, options);
  }

  revokeAccessRecord(ak: string, options?: CallOptions): Promise<T.Revoked> {
    return this.#api.call("DELETE", path`/v1/access-records/${ak}`, undefined, options);
  }

  listAccessRecords(filter?: T.AccessFilter, options?: CallOptions): Promise<T.AccessRecordList> {
    return this.#api.call("GET", `/v1/records${query(filter)}`, undefined, options);
  }

  listAccessRecordsAtMeter(mpxn: string, paging?: T.Paging, options?: CallOptions): Promise<T.MeterAccessList> {
    return this.#api.call("GET", path`/v1/meter-points/${mpxn}/access-records` + query(paging), undefined, options);
  }

  /** For the role `dcc`. */
  reportTenancyChange(body: T.TenancyChange, options?: CallOptions): Promise<T.TenancyChanged> {
    return this.#api.call("POST", "/v1/cot-events", body, options);
  }

  createWebhook(body: T.NewWebhook, options?: CallOptions): Promise<T.WebhookCreated> {
    return this.#api.call("POST", "/v1/webhooks", body, options);
  }

  listWebhooks(paging?: T.Paging, options?: CallOptions): Promise<T.WebhookList> {
    return this.#api.call("GET", `/v1/webhooks${query(paging)}`, undefined, options);
  }

  changeWebhook(wid: string, body: T.WebhookChange, options?: CallOptions): Promise<T.WebhookChanged> {
    return this.#api.call("PATCH", path`/v1/webhooks/${wid}`, body, options);
  }

  removeWebhook(wid: string, options?: CallOptions): Promise<void> {
    return this.#api.call("DELETE", path`/v1/webhooks/${wid}`, undefined, options);
  }

  listDeliveries(wid: string, paging?: T.Paging, options?: CallOptions): Promise<T.DeliveryList> {
    return this.#api.call("GET", path`/v1/webhooks/${wid}/deliveries` + query(paging), undefined, options);
  }

  getDataUser(duid: string, options?: CallOptions): Promise<T.DataUserReply> {
    return this.#api.call("GET", path`/v1/data-users/${duid}`, undefined, options);
  }
}

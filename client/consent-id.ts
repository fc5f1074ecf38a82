import { createRemoteJWKSet, customFetch, jwtVerify } from "jose";
import { type Listing, listing } from "./listing.ts";
import { path, query, urlOf } from "./paths.ts";
import { type CallOptions, type Options, Transport } from "./transport.ts";
import type * as T from "./types/index.ts";
import { LONGEST_HOLD_SECONDS, untilFinal, type WaitOptions } from "./waiting.ts";

const KEYS_PATH = "/.well-known/jwks.json";

/** A Data User's client. Requests and replies have the API's own shapes, and a refusal is a ConsentIdError. */
export class ConsentId {
  readonly #api: Transport;
  readonly #keys: ReturnType<typeof createRemoteJWKSet>;
  readonly #receiptChecks: { issuer: string; audience: string; algorithms: string[] };

  constructor(options: Options) {
    this.#api = new Transport(options);
    this.#keys = createRemoteJWKSet(new URL(urlOf(options.url, KEYS_PATH)), {
      // So that an outage is retried as on any other call, and is never mistaken for a bad receipt.
      [customFetch]: async () => Response.json(await this.getReceiptKeys()),
    });
    this.#receiptChecks = {
      issuer: options.issuer ?? new URL(options.url).origin,
      audience: options.duid,
      algorithms: ["ES256"],
    };
  }

  /** Challenges whoever lives at a meter. */
  reidentify<Method extends T.Method>(
    body: T.StartByMeter & { method: Method },
    options?: CallOptions,
  ): Promise<T.Started<Method>> {
    return this.#api.call("POST", "/v1/identity-records/reidentify", body, options);
  }

  reidentifyOwnRecord<Method extends T.Method>(
    ir: string,
    body: T.StartForOwner & { method: Method },
    options?: CallOptions,
  ): Promise<T.Started<Method>> {
    return this.#api.call("POST", path`/v1/identity-records/${ir}/re-identify`, body, options);
  }

  /** With `wait`, the service holds a pending status for up to that many seconds, at most 25. */
  getStatus(tokenRef: string, options?: CallOptions & { wait?: number }): Promise<T.Status> {
    const route = path`/v1/identity-records/reidentify/${tokenRef}` + query({ wait: options?.wait });
    return this.#api.call("GET", route, undefined, options);
  }

  /** Waits until the status is `confirmed` or `expired`, and gives it. Check which. */
  waitForResult(tokenRef: string, options: WaitOptions = {}): Promise<T.Status> {
    return untilFinal(() => this.getStatus(tokenRef, { signal: options.signal, wait: LONGEST_HOLD_SECONDS }), options);
  }

  /** Your own requests, newest first. */
  listReidentifications(
    filter?: T.ReidentificationFilter,
    options?: CallOptions,
  ): Listing<T.ReidentificationList, T.Reidentification> {
    return this.#list("reidentifications", "/v1/identity-records/reidentify", filter, options);
  }

  getCampaign(campaign: string, options?: CallOptions): Promise<T.CampaignReply> {
    return this.#api.call("GET", path`/v1/campaigns/${campaign}`, undefined, options);
  }

  cancel(tokenRef: string, options?: CallOptions): Promise<T.Status> {
    return this.#api.call("DELETE", path`/v1/identity-records/reidentify/${tokenRef}`, undefined, options);
  }

  /** Gives the receipt's claims, or throws unless this service signed it for you. */
  async verifyReceipt(receipt: string | null): Promise<T.Receipt> {
    if (!receipt) throw new TypeError("There is no receipt. Only a confirmed status has one.");
    return (await jwtVerify<T.Receipt>(receipt, this.#keys, this.#receiptChecks)).payload;
  }

  /** Save these with your receipts, for the plain `verifyReceipt` function. */
  getReceiptKeys(options?: CallOptions): Promise<T.ReceiptKeys> {
    return this.#api.getPublic(KEYS_PATH, options);
  }

  exists(mpxn: string, options?: CallOptions): Promise<T.Exists> {
    return this.#api.call("GET", `/v1/identity-records/exists${query({ mpxn })}`, undefined, options);
  }

  createIdentityRecord(body: T.NewIdentityRecord, options?: CallOptions): Promise<T.IdentityRecordCreated> {
    return this.#api.call("POST", "/v1/identity-records", body, options);
  }

  /** At most 100 records, and 64 KiB. Batches that share an `importId` can be undone together. */
  importIdentityRecords(
    records: T.BatchedIdentityRecord[],
    options?: CallOptions & { dryRun?: boolean; importId?: string },
  ): Promise<T.BatchResults> {
    const body = { "identity-records": records, "dry-run": options?.dryRun, "import-id": options?.importId };
    return this.#api.call("POST", "/v1/identity-records/batch", body, options);
  }

  /** Creates or changes at most 1,000 records, in 1 MiB. Each is matched on its meter and `customer-reference`. */
  syncIdentityRecords(
    records: T.SyncedIdentityRecord[],
    options?: CallOptions & { dryRun?: boolean; importId?: string },
  ): Promise<T.SyncResults> {
    const body = { "identity-records": records, "dry-run": options?.dryRun, "import-id": options?.importId };
    const repeatable = { idempotencyKey: null, timeoutSeconds: 120, ...options };
    return this.#api.call("POST", "/v1/identity-records/sync", body, repeatable);
  }

  /** Voids the records that an import created. */
  undoImport(importId: string, options?: CallOptions): Promise<T.ImportUndone> {
    return this.#api.call("DELETE", path`/v1/imports/${importId}`, undefined, { timeoutSeconds: 300, ...options });
  }

  getIdentityRecord(ir: string, options?: CallOptions): Promise<T.IdentityRecordReply> {
    return this.#api.call("GET", path`/v1/identity-records/${ir}`, undefined, options);
  }

  /** With no filter, all of your own. */
  findIdentityRecords(
    filter?: T.IdentityRecordFilter & T.Paging,
    options?: CallOptions,
  ): Listing<T.IdentityRecordList, T.IdentityRecord> {
    return this.#list("identity-records", "/v1/identity-records", filter, options);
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

  /** Before releasing data: does this key cover this meter and data type now? */
  checkAccess(
    ak: string,
    wanted: { mpxn: string; "data-type": T.DataType; duid?: string; from?: string },
    options?: CallOptions,
  ): Promise<T.AccessCheck> {
    return this.#api.call("GET", path`/v1/access-records/${ak}/check` + query(wanted), undefined, options);
  }

  /** For the role `provider`. At most 1,000. */
  checkAccessBatch(checks: T.AccessQuestion[], options?: CallOptions): Promise<T.AccessChecks> {
    return this.#api.call("POST", "/v1/access-checks", { checks }, options);
  }

  /** The latest receipt of one of your access records. */
  getReceipt(ak: string, options?: CallOptions): Promise<T.ReceiptReply> {
    return this.#api.call("GET", path`/v1/access-records/${ak}/receipt`, undefined, options);
  }

  listAccessRecords(filter?: T.AccessFilter, options?: CallOptions): Listing<T.AccessRecordList, T.OwnAccessRecord> {
    return this.#list("records", "/v1/records", filter, options);
  }

  listAccessRecordsAtMeter(
    mpxn: string,
    filter?: T.MeterAccessFilter,
    options?: CallOptions,
  ): Listing<T.MeterAccessList, T.AccessSummary> {
    return this.#list("access-records", path`/v1/meter-points/${mpxn}/access-records`, filter, options);
  }

  /** For the role `dcc`. At most 1,000, and 1 MiB. Each adds a meter to the directory, or replaces its entry. */
  putMeterPoints(points: T.MeterPoint[], options?: CallOptions): Promise<T.MeterPointResults> {
    return this.#api.call("POST", "/v1/meter-points/batch", { "meter-points": points }, options);
  }

  /** For the role `dcc`, or the meter's supplier. */
  reportTenancyChange(body: T.TenancyChange, options?: CallOptions): Promise<T.TenancyChanged> {
    return this.#api.call("POST", "/v1/cot-events", body, options);
  }

  createWebhook(body: T.NewWebhook, options?: CallOptions): Promise<T.WebhookCreated> {
    return this.#api.call("POST", "/v1/webhooks", body, options);
  }

  listWebhooks(paging?: T.Paging, options?: CallOptions): Listing<T.WebhookList, T.Webhook> {
    return this.#list("webhooks", "/v1/webhooks", paging, options);
  }

  changeWebhook(wid: string, body: T.WebhookChange, options?: CallOptions): Promise<T.WebhookChanged> {
    return this.#api.call("PATCH", path`/v1/webhooks/${wid}`, body, options);
  }

  removeWebhook(wid: string, options?: CallOptions): Promise<void> {
    return this.#api.call("DELETE", path`/v1/webhooks/${wid}`, undefined, options);
  }

  /** Has the service send this webhook a signed `webhook.test`. */
  testWebhook(wid: string, options?: CallOptions): Promise<T.Reply<{ wid: string }>> {
    return this.#api.call("POST", path`/v1/webhooks/${wid}/test`, undefined, options);
  }

  listDeliveries(wid: string, paging?: T.Paging, options?: CallOptions): Listing<T.DeliveryList, T.Delivery> {
    return this.#list("deliveries", path`/v1/webhooks/${wid}/deliveries`, paging, options);
  }

  getDataUser(duid: string, options?: CallOptions): Promise<T.DataUserReply> {
    return this.#api.call("GET", path`/v1/data-users/${duid}`, undefined, options);
  }

  /** Your own profile, with your return URLs. */
  getOwnDataUser(options?: CallOptions): Promise<T.OwnDataUserReply> {
    return this.#api.call("GET", "/v1/data-users/me", undefined, options);
  }

  #list<Key extends string, Item, List extends T.Page<Key, Item>>(
    key: Key,
    route: string,
    filter?: object,
    options?: CallOptions,
  ): Listing<List, Item> {
    return listing(key, (next) =>
      this.#api.call<List>("GET", route + query({ ...filter, ...next }), undefined, options),
    );
  }
}

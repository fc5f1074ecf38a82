// Not part of the package. It fails to compile when a type in types/ stops agreeing with the service's own schema.
import type { z } from "zod";
import type * as access from "../src/api/schemas/access-records.ts";
import type * as dataUsers from "../src/api/schemas/data-users.ts";
import type * as fields from "../src/api/schemas/fields.ts";
import type * as records from "../src/api/schemas/identity-records.ts";
import type * as directory from "../src/api/schemas/meter-points.ts";
import type * as operator from "../src/api/schemas/occupancy.ts";
import type * as requests from "../src/api/schemas/reidentification.ts";
import type * as staff from "../src/api/schemas/staff.ts";
import type * as webhooks from "../src/api/schemas/webhooks.ts";
import type * as T from "./index.ts";

/** The path of every key, so that an optional one which is missing shows too. */
type Paths<Value> = Value extends (infer Item)[]
  ? Paths<Item>
  : Value extends object
    ? { [Key in keyof Value & string]: Key | `${Key}.${Paths<Value[Key]>}` }[keyof Value & string]
    : never;

type Differences<A, B> =
  Exclude<Paths<A>, Paths<B>> | Exclude<Paths<B>, Paths<A>> | ([A, B] extends [B, A] ? never : "a value's type");

type Request<Ours, Schema> = Differences<Ours, z.input<Schema>>;
type Reply<Ours, Schema> = Differences<Omit<Ours, "response">, z.input<Schema>>;
/** The terms in a start are checked below, as part of a new access record. */
type Start<Ours, Schema> = Differences<Omit<Ours, "access-record">, Omit<z.input<Schema>, "access-record">>;
type None<Found extends never> = Found;

export type Agreement = [
  None<Request<T.Envelope, typeof fields.envelope>>,
  None<Request<T.ErrorItem, typeof fields.errorItem>>,
  None<Start<T.StartByMeter, typeof requests.startByMeter>>,
  None<Start<T.StartForOwner, typeof requests.startForOwner>>,
  None<Request<T.NewIdentityRecord, typeof records.newRecord>>,
  None<Request<T.IdentityRecordChange, z.ZodObject<Omit<typeof records.recordChange.shape, "pii-principal">>>>,
  None<Request<T.SyncedIdentityRecord, typeof records.syncRow>>,
  None<Reply<T.SyncResults, typeof records.syncReply>>,
  None<Request<T.NewAccessRecord, typeof access.newAccessRecord>>,
  None<Request<T.TenancyChange, typeof access.tenancyChange>>,
  None<Request<T.NewWebhook, typeof webhooks.newWebhook>>,
  None<Request<T.WebhookChange, typeof webhooks.webhookChange>>,
  None<Request<T.WebhookEvent, (typeof webhooks.events)[number]>>,
  None<Reply<T.StartReply, typeof requests.startReply>>,
  None<Reply<T.Status, typeof requests.statusReply>>,
  None<Reply<T.ReidentificationList, typeof requests.listReply>>,
  None<Reply<T.CampaignReply, typeof requests.campaignReply>>,
  None<Reply<T.IdentityRecordCreated, typeof records.createdReply>>,
  None<Reply<T.IdentityRecordList, typeof records.recordsReply>>,
  None<Reply<T.Erased, typeof records.erasedReply>>,
  None<Reply<T.Exists, typeof records.existsReply>>,
  None<Reply<T.BatchResults, typeof records.batchReply>>,
  None<Reply<T.AccessToken, typeof access.accessTokenReply>>,
  None<Reply<T.AccessRecordReply, typeof access.accessRecordReply>>,
  None<Reply<T.AccessRecordList, typeof access.ownRecordsReply>>,
  None<Reply<T.MeterAccessList, typeof access.meterAccessReply>>,
  None<Reply<T.AccessCheck, typeof access.checkReply>>,
  None<Request<T.AccessQuestion, typeof access.checkRow>>,
  None<Reply<T.AccessChecks, typeof access.checkBatchReply>>,
  None<Reply<T.ReceiptReply, typeof access.receiptReply>>,
  None<Request<T.MeterPoint, typeof directory.meterPoint>>,
  None<Reply<T.MeterPointResults, typeof directory.meterPointsReply>>,
  None<Reply<T.Revoked, typeof access.revokedReply>>,
  None<Reply<T.TenancyChanged, typeof access.tenancyChangeReply>>,
  None<Reply<T.WebhookCreated, typeof webhooks.webhookCreatedReply>>,
  None<Reply<T.WebhookChanged, typeof webhooks.webhookChangedReply>>,
  None<Reply<T.WebhookList, typeof webhooks.webhooksReply>>,
  None<Reply<T.DeliveryList, typeof webhooks.deliveriesReply>>,
  None<Reply<T.DataUserReply, typeof dataUsers.publicDataUserReply>>,
  None<Reply<T.OwnDataUserReply, typeof dataUsers.dataUserReply>>,
  None<Reply<T.Voided, typeof operator.voidReply>>,
  None<Reply<T.Page<"disputes", T.Dispute>, typeof operator.disputesReply>>,
  None<Reply<T.PersonErased, typeof operator.erasureReply>>,
  None<Request<T.NewStaff, typeof staff.newStaff>>,
  None<Reply<T.Page<"staff", T.Staff>, typeof staff.staffReply>>,
  None<Reply<T.TokenReply, typeof dataUsers.tokenReply>>,
];

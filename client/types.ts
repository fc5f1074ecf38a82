// Types only, taken from the schemas that the service validates with. None of that code is in the client's bundle.
import type { z } from "zod";
import type * as access from "../src/api/schemas/access-records.ts";
import type * as dataUsers from "../src/api/schemas/data-users.ts";
import type * as fields from "../src/api/schemas/fields.ts";
import type * as records from "../src/api/schemas/identity-records.ts";
import type * as reidentification from "../src/api/schemas/reidentification.ts";
import type * as webhooks from "../src/api/schemas/webhooks.ts";

export type Envelope = z.input<typeof fields.envelope>;
export type ErrorItem = z.input<typeof fields.errorItem>;
type Reply<Schema> = z.input<Schema> & { response: Envelope };

export type Paging = { limit?: number; cursor?: string };

export type StartByMeter = z.input<typeof reidentification.startByMeter>;
export type StartForOwner = z.input<typeof reidentification.startForOwner>;
type StartReply = Reply<typeof reidentification.startReply>;
/** The half of the reply that belongs to the method is known not to be null. */
export type Started<Method extends StartByMeter["method"] = StartByMeter["method"]> = Method extends "magic-link"
  ? StartReply & { method: Method; "magic-link": NonNullable<StartReply["magic-link"]> }
  : StartReply & { method: Method; passkey: NonNullable<StartReply["passkey"]> };
export type Status = Reply<typeof reidentification.statusReply>;
export type Evidence = z.input<typeof reidentification.evidence>;

export type NewIdentityRecord = z.input<typeof records.newRecord>;
export type BatchedIdentityRecord = z.input<typeof records.recordFields>;
export type IdentityRecordChange = z.input<typeof records.recordChange>;
export type IdentityRecordCreated = Reply<typeof records.createdReply>;
export type IdentityRecordReply = Reply<typeof records.recordReply>;
export type IdentityRecordList = Reply<typeof records.recordsReply>;
export type Erased = Reply<typeof records.erasedReply>;
export type Exists = Reply<typeof records.existsReply>;
export type BatchResults = Reply<typeof records.batchReply>;

export type NewAccessRecord = z.input<typeof access.newAccessRecord>;
export type AccessFilter = Omit<z.input<typeof access.accessQuery>, keyof Paging> & Paging;
export type AccessToken = Reply<typeof access.accessTokenReply>;
export type AccessRecordReply = Reply<typeof access.accessRecordReply>;
export type AccessRecordList = Reply<typeof access.ownRecordsReply>;
export type MeterAccessList = Reply<typeof access.meterAccessReply>;
export type Revoked = Reply<typeof access.revokedReply>;
export type TenancyChange = z.input<typeof access.tenancyChange>;
export type TenancyChanged = Reply<typeof access.tenancyChangeReply>;

export type NewWebhook = z.input<typeof webhooks.newWebhook>;
export type WebhookChange = z.input<typeof webhooks.webhookChange>;
export type WebhookCreated = Reply<typeof webhooks.webhookCreatedReply>;
export type WebhookChanged = Reply<typeof webhooks.webhookChangedReply>;
export type WebhookList = Reply<typeof webhooks.webhooksReply>;
export type DeliveryList = Reply<typeof webhooks.deliveriesReply>;
export type WebhookEvent = z.input<(typeof webhooks.events)[number]>;

export type DataUserReply = Reply<typeof dataUsers.publicDataUserReply>;
export type TokenReply = Reply<typeof dataUsers.tokenReply>;

export type Receipt = {
  iss: string;
  aud: string;
  jti: string;
  iat: number;
  mpxn: string;
  method: Status["method"];
  evidence: Evidence;
};

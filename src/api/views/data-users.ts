import type { DataType } from "../../access/terms.ts";
import type { DataUser, Role } from "../../data-users/accounts.ts";
import { optionalTimestamp, timestamp } from "../../platform/clock.ts";

export function publicDataUserView({
  duid,
  displayName,
  contactUrl,
  status,
  createdAt,
  suspendedAt,
  dataTypesSupported,
}: DataUser) {
  return {
    duid,
    "display-name": displayName,
    "contact-url": contactUrl,
    status: status as "active" | "suspended" | "terminated",
    "registered-at": timestamp(createdAt),
    "suspended-at": optionalTimestamp(suspendedAt),
    "data-types-supported": [...new Set(dataTypesSupported)] as DataType[],
  };
}

export function dataUserView(dataUser: DataUser) {
  return {
    ...publicDataUserView(dataUser),
    role: dataUser.role as Role,
    "return-urls": dataUser.returnUrls,
    "requests-per-minute": dataUser.requestsPerMinute,
    "created-at": timestamp(dataUser.createdAt),
  };
}

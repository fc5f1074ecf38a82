import type { DataUser, Role } from "../../data-users/accounts.ts";
import { timestamp } from "../../platform/clock.ts";

export function publicDataUserView({ duid, displayName, contactUrl, status }: DataUser) {
  return {
    duid,
    "display-name": displayName,
    "contact-url": contactUrl,
    status: status as "active" | "suspended" | "terminated",
  };
}

export function dataUserView(dataUser: DataUser) {
  return {
    ...publicDataUserView(dataUser),
    role: dataUser.role as Role,
    "return-urls": dataUser.returnUrls,
    "created-at": timestamp(dataUser.createdAt),
  };
}

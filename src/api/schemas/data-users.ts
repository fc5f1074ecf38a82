import { z } from "zod";
import { dataTypes } from "../../access/terms.ts";
import { isLoopbackHost } from "../../platform/addresses.ts";
import { id, line, nextCursor, url, utcTime, webUrl } from "./fields.ts";

function mayBeRegistered({ protocol, hostname, username, password, href }: URL): boolean {
  const isSafe = protocol === "https:" || (protocol === "http:" && isLoopbackHost(hostname));
  return isSafe && !username && !password && !href.includes("#");
}

const returnUrls = z
  .array(url(mayBeRegistered, "must be an https URL (or http on a loopback host) with no credentials or fragment"))
  .max(100)
  .meta({ description: "Where customers may be sent back to. A return URL must equal one of these." });
const displayName = line(100).meta({ description: "Shown to customers on every page and mail." });
const dataTypesSupported = z
  .array(z.enum(dataTypes))
  .max(50)
  .meta({ description: "The data types that it says it handles. For information: it limits nothing." });
const role = z.enum(["data_user", "dcc", "provider"]);
const requestsPerMinute = z
  .int()
  .min(1)
  .max(2_000_000_000)
  .nullable()
  .meta({ description: "Its own limit. Null for the service's REQUESTS_PER_MINUTE." });
const status = z.enum(["active", "suspended", "terminated"]);

export const newDataUser = z.object({
  "display-name": displayName,
  "return-urls": returnUrls,
  "contact-url": webUrl.nullish(),
  "data-types-supported": dataTypesSupported.nullish(),
  role: role.nullish(),
  "requests-per-minute": requestsPerMinute.optional(),
});

export const dataUserChange = z.object({
  "display-name": displayName.nullish(),
  "return-urls": returnUrls.nullish(),
  "contact-url": webUrl.nullish(),
  "data-types-supported": dataTypesSupported.nullish(),
  status: status.nullish(),
  "requests-per-minute": requestsPerMinute.optional(),
});

export const secretRotation = z.object({
  "grace-seconds": z
    .int()
    .min(0)
    .max(86_400)
    .nullish()
    .meta({ description: "How long the old secret and its tokens still work. The default is 0." }),
});

const publicFields = {
  duid: id("duid"),
  "display-name": z.string(),
  "contact-url": z.string().nullable(),
  status,
  "registered-at": utcTime,
  "suspended-at": utcTime.nullable(),
  "data-types-supported": dataTypesSupported,
};
const fullDataUser = z
  .object({
    ...publicFields,
    role,
    "return-urls": z.array(z.string()),
    "requests-per-minute": requestsPerMinute,
    "created-at": utcTime,
  })
  .meta({ id: "DataUser" });

export const tokenReply = z.object({ "bearer-token": z.string(), expires: z.int().meta({ description: "Seconds." }) });
export const credentialsReply = z.object({ duid: id("duid"), secret: z.string().meta({ description: "Shown once." }) });
export const publicDataUserReply = z.object({ "data-user": z.object(publicFields) });
export const dataUserReply = z.object({ "data-user": fullDataUser });
export const dataUsersReply = z.object({ "data-users": z.array(fullDataUser), ...nextCursor });

import { newEmail } from "./api.ts";
import { SoftPasskey } from "./authenticator.ts";
import { httpCustomer } from "./http-customer.ts";

export async function inviteStaff(service, role: string, duid?: string, email = newEmail()) {
  const { body } = await service.admin("POST", "/v1/admin/staff", { email, role, duid });
  const link = /http\S+invitation=\w+/.exec((await service.mailTo(email, /invitation/)).text)?.[0] ?? "";
  return { staffId: body["staff-id"] as string, email, link };
}

/** A member of staff who has joined over HTTP, with a passkey in software. */
export async function httpStaff(service, role: string, duid?: string) {
  const invited = await inviteStaff(service, role, duid);
  const { request, jar } = httpCustomer(service.origin, (path, init) => fetch(service.origin + path, init));
  const fields = { invitation: new URL(invited.link).searchParams.get("invitation") ?? "" };
  const { options } = JSON.parse((await request("/console/ceremony", fields)).text);
  await request("/console/ceremony", {
    ...fields,
    answer: JSON.stringify(new SoftPasskey(service.origin).create(options)),
  });
  return { ...invited, request, jar };
}

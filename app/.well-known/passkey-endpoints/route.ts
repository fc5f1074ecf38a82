import { site } from "@/app/_lib/service.ts";

/** Where a password manager sends someone who wants to add or remove a passkey. */
export function GET(): Response {
  const page = `${site().origin}/account#passkeys`;
  return Response.json({ enroll: page, manage: page });
}

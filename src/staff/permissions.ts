// Who may see and do what. A Data User's staff are also held to their own company, by `requireVisible` and `companyOf`.
import { ApiError } from "../platform/errors.ts";
import type { Member } from "./members.ts";
import type { StaffRole } from "./roles.ts";

const everyone = ["operator", "support", "data-user"] as const;
const desk = ["operator", "support"] as const;
const operator = ["operator"] as const;
const company = ["data-user"] as const;

export const pageRoles = {
  "/console": everyone,
  "/console/search": everyone,
  "/console/requests": everyone,
  "/console/requests/[id]": everyone,
  "/console/campaigns": everyone,
  "/console/bounces": everyone,
  "/console/records": everyone,
  "/console/records/[id]": everyone,
  "/console/access-records": everyone,
  "/console/access-records/[id]": everyone,
  "/console/webhooks": everyone,
  "/console/companies/[id]": everyone,
  "/console/companies": desk,
  "/console/meters/[id]": desk,
  "/console/people/[id]": desk,
  "/console/address-changes": desk,
  "/console/disputes": desk,
  "/console/disputes/[id]": desk,
  "/console/voids": desk,
  "/console/audit": desk,
  "/console/letters": operator,
  "/console/staff": operator,
} satisfies Record<string, readonly StaffRole[]>;

/** Each is previewed at /console/actions/[id], and posted to /console/act. */
export const actionRoles = {
  "admit-company": operator,
  "change-company": operator,
  "suspend-company": operator,
  "restore-company": operator,
  "release-mail": operator,
  void: operator,
  "take-back-void": operator,
  "dismiss-dispute": operator,
  "uphold-dispute": operator,
  "erase-person": operator,
  "print-letters": operator,
  "invite-staff": operator,
  "remove-staff": operator,
  "rotate-secret": [...operator, ...company],
  "change-return-urls": company,
  "resend-event": company,
  "test-webhook": company,
} satisfies Record<string, readonly StaffRole[]>;

export type PagePath = keyof typeof pageRoles;
export type ActionName = keyof typeof actionRoles;

const roles: Record<string, readonly StaffRole[]> = { ...pageRoles, ...actionRoles };

export function permitted({ role }: Member): (PagePath | ActionName)[] {
  return Object.keys(roles).filter((name): name is PagePath | ActionName => roles[name]?.includes(role) === true);
}

/** Another company's looks exactly like what does not exist. */
export function requireVisible<T extends { duid: string }>({ duid }: Member, row: T | null | undefined): T {
  if (row && (duid === null || row.duid === duid)) return row;
  throw notFound();
}

/** The company that a page or an action is about. Undefined is all of them, which only the operator's own staff can ask for. */
export function companyOf(member: Member, asked: string | undefined): string | undefined {
  const duid = asked ?? member.duid;
  return duid === null ? undefined : requireVisible(member, { duid }).duid;
}

export function notFound(): ApiError {
  return new ApiError(
    "NOT001",
    "We have nothing with that id. Check it, or use Search. Requests are kept for 90 days.",
  );
}

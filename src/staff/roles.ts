export const staffRoles = ["operator", "support", "data-user"] as const;
export type StaffRole = (typeof staffRoles)[number];

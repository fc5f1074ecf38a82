/** What came of a mail event. Only the first three change anything. */
export const outcomes = [
  "bounced",
  "returned",
  "complained",
  "repeat",
  "unknown-mail",
  "ignored",
  "to-confirm",
] as const;

export type Outcome = (typeof outcomes)[number];

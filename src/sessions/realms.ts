import { HOUR, MINUTE } from "../platform/clock.ts";

/** How long a session lasts in each realm. One realm's session opens nothing in the other. */
export const realms = {
  account: { seconds: HOUR, idleSeconds: HOUR },
  staff: { seconds: 8 * HOUR, idleSeconds: 30 * MINUTE },
};

export type Realm = keyof typeof realms;

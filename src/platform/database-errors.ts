/** "away": the database cannot be reached, or takes no writes. "busy": it is there, and this work waited too long. */
export type DatabaseFault = "away" | "busy";

/** The driver gives no code to a connection that is lost or never made, so the pool wraps those errors in this one. */
export class ConnectionError extends Error {
  readonly code: "NO_CONNECTION" | "POOL_FULL";

  constructor(code: ConnectionError["code"], cause: unknown) {
    super(code === "POOL_FULL" ? "Every database connection is in use" : "No connection to the database", { cause });
    this.code = code;
  }
}

const LOCK_TIMEOUT = "55P03";
export const READ_ONLY = "25006";
// Ours; PostgreSQL's connection, resource and shutdown classes and a read-only standby; Prisma's.
const AWAY = /^(NO_CONNECTION|08...|53...|57P0.|25006|P100[128]|P1017|P2037)$/;
// Ours; PostgreSQL's lock, statement and idle-transaction timeouts; Prisma's.
const BUSY = /^(POOL_FULL|55P03|57014|25P03|P202[48])$/;

/** Prisma wraps the driver's error, so causes are searched too. Messages are never read: callers can write them. */
export function codesOf(error: unknown, depth = 0): string[] {
  if (typeof error !== "object" || error === null || depth > 4) return [];
  const { code, originalCode, cause, meta, driverAdapterError } = error as Record<string, unknown>;
  return [
    ...[code, originalCode].filter((each) => typeof each === "string"),
    ...[cause, meta, driverAdapterError].flatMap((inner) => codesOf(inner, depth + 1)),
  ];
}

export function databaseFault(error: unknown): DatabaseFault | undefined {
  const codes = codesOf(error);
  if (codes.some((code) => BUSY.test(code))) return "busy";
  return codes.some((code) => AWAY.test(code)) ? "away" : undefined;
}

/** True if trying again later may work. */
export function isDatabaseAway(error: unknown): boolean {
  return databaseFault(error) !== undefined;
}

export function isLockTimeout(error: unknown): boolean {
  return codesOf(error).includes(LOCK_TIMEOUT);
}

// System errors, then PostgreSQL's connection, resource and shutdown classes, a read-only standby, then Prisma's.
const AWAY_CODE =
  /^(ECONN\w+|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|ENOENT|EAI_AGAIN|08...|53...|57P0.|25006|P100[128]|P1017|P202[48]|P2037)$/;
const AWAY_MESSAGE =
  /connection terminated|connection error|timeout exceeded when trying to connect|query read timeout|timeout expired|database system is|terminating connection|reach database server|closed the connection|ECONNRE/i;

/** True if trying again later may work. Prisma wraps the driver's error, so causes are searched too. */
export function isDatabaseAway(error: unknown, depth = 0): boolean {
  if (typeof error !== "object" || error === null || depth > 4) return false;
  const { code, originalCode, message, cause, meta, driverAdapterError } = error as Record<string, unknown>;
  return (
    AWAY_CODE.test(String(code)) ||
    AWAY_CODE.test(String(originalCode)) ||
    AWAY_MESSAGE.test(String(message)) ||
    [cause, meta, driverAdapterError].some((inner) => isDatabaseAway(inner, depth + 1))
  );
}

import { format } from "node:util";
import { type DestinationStream, type Logger, pino } from "pino";

export type Log = Logger;

/** Drivers and relays quote the values that they refuse, so messages are scrubbed and other properties left out. */
export function describeError(error: unknown, depth = 0): object {
  if (!(error instanceof Error)) return { message: scrub(String(error)) };
  return {
    type: error.name,
    code: "code" in error ? error.code : undefined,
    message: scrub(error.message),
    stack: error.stack?.split("\n").filter((line) => /^\s+at /.test(line)),
    cause: error.cause && depth < 3 ? describeError(error.cause, depth + 1) : undefined,
  };
}

function scrub(message: string): string {
  return message
    .slice(0, 1000)
    .replace(/[^\s<>"]+@[^\s<>"]+/g, "[address]")
    .replace(/(pks_)?[0-9a-f]{48}|pks_[0-9a-f]{24}/g, "[secret]");
}

/** What a relay or a receiver said, fit to store and to show: one short line, without addresses or secrets. */
export function storableAnswer(answer: string): string {
  return scrub(answer)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .slice(0, 200)
    .toWellFormed();
}

export function createLog(level: string, destination?: DestinationStream): Log {
  return pino(
    {
      level,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { error: (error: unknown) => describeError(error) },
    },
    destination ?? pino.destination({ sync: false }),
  );
}

/** Next writes plain text to the console, which would break a collector that reads a JSON object from each line. */
export function captureConsole(log: Log): void {
  const levels = { debug: "debug", log: "debug", info: "info", warn: "warn", error: "error" } as const;
  for (const [method, level] of Object.entries(levels)) {
    console[method as keyof typeof levels] = (...parts: unknown[]): void => log[level](scrub(format(...parts)));
  }
}

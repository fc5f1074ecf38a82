import { expect, test } from "vitest";
import { ConnectionError, databaseFault } from "./database-errors.ts";

const coded = (code: string) => Object.assign(new Error("Anything"), { code });

test("a fault is known by its code, however it is wrapped, and never by its words", () => {
  const byPrisma = { code: "P2010", meta: { driverAdapterError: { cause: { originalCode: "55P03" } } } };
  const lost = new ConnectionError("NO_CONNECTION", new Error());
  expect([lost, coded("57P01"), byPrisma, new ConnectionError("POOL_FULL", lost)].map(databaseFault)).toEqual([
    "away",
    "away",
    "busy",
    "busy",
  ]);
  const others = [new Error('Unexpected challenge "connection error"'), coded("ENOENT"), coded("23505"), "57P01", null];
  expect(others.filter(databaseFault)).toEqual([]);
});

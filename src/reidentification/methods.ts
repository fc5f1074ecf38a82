import { magicLink } from "./methods/magic-link.ts";
import type { Factors, MethodDefinition } from "./methods/method.ts";
import { passkeyAssert } from "./methods/passkey-assert.ts";
import { passkeyRegister } from "./methods/passkey-register.ts";
import { type Method, methods } from "./states.ts";

export const methodTable: Record<Method, MethodDefinition> = {
  "magic-link": magicLink,
  "passkey-assert": passkeyAssert,
  "passkey-register": passkeyRegister,
};

export function methodsFor(factors: Factors): Method[] {
  return methods.filter((method) => methodTable[method].canStart(factors));
}

export function pageUrlOf(origin: string, method: Method, secret: string): string {
  const { path, parameter } = methodTable[method];
  return `${origin}${path}?${parameter}=${secret}`;
}

/** Mail clients and people add a full stop, a bracket or a second query to a link, or write it all in capitals. */
export function secretIn(method: Method, fields: Record<string, string | undefined>): string | undefined {
  const { parameter, secretPattern } = methodTable[method];
  const given = fields[parameter] ?? fields[parameter.toUpperCase()] ?? "";
  return secretPattern.exec(given.slice(0, 100).trim().toLowerCase())?.[0];
}

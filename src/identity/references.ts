// A record's customer-reference is sealed, and found by its keyed hash.

import type { SqlContext } from "../platform/context.ts";
import { boundTo } from "../platform/keyring.ts";

export const referenceText = (reference: string): string => `customer-reference ${reference}`;

export function referenceColumns(
  { keyring }: SqlContext,
  ir: string,
  reference: string | null | undefined,
): { sealedReference: string | null; referenceHash: string | null } {
  return {
    sealedReference: reference ? keyring.seal(boundTo(ir, "sealed_reference"), reference) : null,
    referenceHash: reference ? keyring.hash(referenceText(reference)) : null,
  };
}

export function openReference(ctx: SqlContext, ir: string, sealed: string | null): string | null {
  return sealed ? ctx.keyring.open<string>(boundTo(ir, "sealed_reference"), sealed) : null;
}

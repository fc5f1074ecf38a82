// Stores more, and faster, than the API would: copies of a row that it made.
import { newId } from "../../src/platform/ids.ts";
import type { Keyring } from "../../src/platform/keyring.ts";

type Run = (text: string, values: unknown[]) => Promise<unknown>;

export const newIds = (prefix, length: number) => Array.from({ length }, () => newId(prefix));

export function copyTools(run: Run, keyring: Keyring) {
  /** Copies a row once for each of `changes`. */
  const copy = (table: string, key: string, id: string, changes: object[]) =>
    run(
      `INSERT INTO ${table} SELECT copied.*
       FROM ${table} t, jsonb_array_elements($1::jsonb) change, jsonb_populate_record(t, change) copied WHERE t.${key} = $2`,
      [JSON.stringify(changes), id],
    );

  function copyAccess(ak: string, count: number, sealed: object) {
    const changes = newIds("ak", count).map((id) => ({ ak: id, sealed: keyring.seal(id, sealed) }));
    return copy("access_records", "ak", ak, changes);
  }

  function copyRequest(tokenRef: string, count: number) {
    const changes = newIds("mlr", count).map((id) => ({ token_ref: id, secret_hash: id }));
    return copy("reidentifications", "token_ref", tokenRef, changes);
  }

  return { copy, copyAccess, copyRequest };
}

export const copyToolsOf = ({ db, keyring }) => copyTools((text, values) => db.rows({ text, values }), keyring);

import { createCipheriv, createDecipheriv, createHmac, createSecretKey, hkdfSync, type KeyObject } from "node:crypto";
import { randomBuffer, sameSecret } from "./ids.ts";

export type Purpose = "id" | "seal" | "hash" | "bearer" | "receipt" | "account";

/** One entry of SECRET_KEYS, and the keys derived from it. */
export class SecretKey {
  readonly id: string;
  readonly sealing: KeyObject;
  readonly hashing: KeyObject;
  readonly #root: Buffer;

  constructor(root: Buffer) {
    this.#root = root;
    this.id = this.derive("id", 4).toString("hex");
    this.sealing = createSecretKey(this.derive("seal"));
    this.hashing = createSecretKey(this.derive("hash"));
  }

  derive(purpose: Purpose, length = 32): Buffer {
    return Buffer.from(hkdfSync("sha256", this.#root, "consent-id", purpose, length));
  }
}

const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** The first key writes and all read. Everything written starts with its key's id and a dot. */
export class Keyring {
  readonly keys: SecretKey[];
  readonly writer: SecretKey;

  constructor(roots: Buffer[]) {
    this.keys = roots.map((root) => new SecretKey(root));
    if (!this.keys[0]) throw new Error("A keyring needs a key");
    this.writer = this.keys[0];
  }

  find(id: string | undefined): SecretKey | undefined {
    return this.keys.find((key) => key.id === id);
  }

  /** Encrypts a JSON value so that it opens only under the same row id. */
  seal(rowId: string, value: unknown): string {
    const nonce = randomBuffer(NONCE_BYTES);
    const cipher = createCipheriv("aes-256-gcm", this.writer.sealing, nonce).setAAD(Buffer.from(rowId));
    const bytes = Buffer.concat([nonce, cipher.update(JSON.stringify(value)), cipher.final(), cipher.getAuthTag()]);
    return `${this.writer.id}.${bytes.toString("base64url")}`;
  }

  open<T>(rowId: string, sealed: string): T {
    return JSON.parse(this.openText(rowId, sealed)) as T;
  }

  /** The JSON that was sealed, unparsed. */
  openText(rowId: string, sealed: string): string {
    const [keyId, body = ""] = sealed.split(".");
    const key = this.find(keyId);
    if (!key) throw new Error(`Row ${rowId} is sealed with key ${keyId}, which is not in SECRET_KEYS`);
    const bytes = Buffer.from(body, "base64url");
    const nonce = bytes.subarray(0, NONCE_BYTES);
    const decipher = createDecipheriv("aes-256-gcm", key.sealing, nonce, { authTagLength: TAG_BYTES });
    decipher.setAAD(Buffer.from(rowId)).setAuthTag(bytes.subarray(-TAG_BYTES));
    const plain = Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]);
    return plain.toString();
  }

  /** The keyed hash to store. */
  hash(text: string): string {
    return keyedHash(this.writer, text);
  }

  /** Every keyed hash under which `text` may have been stored. */
  hashes(text: string): string[] {
    return this.keys.map((key) => keyedHash(key, text));
  }

  matches(stored: string, text: string): boolean {
    return this.hashes(text).some((hash) => sameSecret(hash, stored));
  }
}

function keyedHash(key: SecretKey, text: string): string {
  return `${key.id}.${createHmac("sha256", key.hashing).update(text).digest("base64url")}`;
}

/** What a sealed value is bound to, so that it opens in no other row or column. */
export function boundTo(rowId: string, column: string): string {
  return column === "sealed" ? rowId : `${rowId} ${column}`;
}

import { hash, randomFillSync, randomInt, timingSafeEqual } from "node:crypto";

type IdPrefix =
  | "fol"
  | "duid"
  | "ir"
  | "mlr"
  | "pks"
  | "cred"
  | "ak"
  | "wid"
  | "evt"
  | "tid"
  | "job"
  | "per"
  | "vid"
  | "era"
  | "dis"
  | "ntc"
  | "res"
  | "nam"
  | "let"
  | "ask"
  | "run"
  | "staff";

// Each call into the system's generator has a fixed cost, so bytes are drawn in blocks and each is handed out once.
const block = Buffer.alloc(4096);
let taken = block.length;

export function randomBuffer(length: number): Buffer {
  if (taken + length > block.length) {
    randomFillSync(block);
    taken = 0;
  }
  taken += length;
  return Buffer.from(block.subarray(taken - length, taken));
}

export function newId(prefix: IdPrefix): string {
  return `${prefix}_${randomBuffer(12).toString("hex")}`;
}

/** 192 random bits as letters and digits, so that no mail client trims the end of a link. */
export function newSecret(): string {
  return randomBuffer(24).toString("hex");
}

export function newCode(): string {
  return String(randomInt(1_000_000)).padStart(6, "0");
}

/** For long random values only. Anything guessable needs the keyring's keyed hash. */
export function sha256(text: string): string {
  return hash("sha256", text, "base64url");
}

export function sameSecret(a: string, b: string): boolean {
  return timingSafeEqual(hash("sha256", a, "buffer"), hash("sha256", b, "buffer"));
}

/** What a device files a passkey under. It keeps one passkey for each. */
export function newUserHandle(): string {
  return randomBuffer(32).toString("base64url");
}

import { createPrivateKey, generateKeyPairSync, hash, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";

export const flags = { present: 0x01, verified: 0x04, backupEligible: 0x08, backedUp: 0x10, attested: 0x40 };
const usualFlags = flags.present | flags.verified | flags.backupEligible;

type Quirks = { flags?: number; counter?: number; rpId?: string; clientData?: object; response?: object };

/** A passkey in software, with real ES256 signatures. Quirks let it do what odd or hostile devices do. */
export class SoftPasskey {
  id: Buffer;
  userHandle = "";
  aaguid = "00000000-0000-0000-0000-000000000000";
  key = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;
  origin: string;

  constructor(origin: string, idLength = 16) {
    this.origin = origin;
    this.id = randomBytes(idLength);
  }

  toJSON() {
    return {
      origin: this.origin,
      id: this.id.toString("hex"),
      userHandle: this.userHandle,
      key: this.key.export({ format: "jwk" }),
    };
  }

  static from({ origin, id, userHandle, key }) {
    return Object.assign(new SoftPasskey(origin), {
      id: Buffer.from(id, "hex"),
      userHandle,
      key: createPrivateKey({ key, format: "jwk" }),
    });
  }

  #parts(type: string, challenge: string, quirks: Quirks, extraFlags = 0) {
    const counter = Buffer.alloc(4);
    counter.writeUInt32BE(quirks.counter ?? 0);
    const rpIdHash = hash("sha256", quirks.rpId ?? new URL(this.origin).hostname, "buffer");
    return {
      authData: Buffer.concat([rpIdHash, Buffer.of((quirks.flags ?? usualFlags) | extraFlags), counter]),
      clientData: Buffer.from(JSON.stringify({ type, challenge, origin: this.origin, ...quirks.clientData })),
    };
  }

  #answer(clientData: Buffer, response: object, quirks: Quirks) {
    const id = this.id.toString("base64url");
    return {
      id,
      rawId: id,
      type: "public-key",
      response: { clientDataJSON: clientData.toString("base64url"), ...response, ...quirks.response },
    };
  }

  create(options, quirks: Quirks = {}) {
    this.userHandle = options.user.id;
    const { authData, clientData } = this.#parts("webauthn.create", options.challenge, quirks, flags.attested);
    const { x = "", y = "" } = this.key.export({ format: "jwk" });
    const bytes = (text: string) => new Uint8Array(Buffer.from(text, "base64url"));
    const publicKey = isoCBOR.encode(
      new Map<number, number | Uint8Array>([
        [1, 2],
        [3, -7],
        [-1, 1],
        [-2, bytes(x)],
        [-3, bytes(y)],
      ]),
    );
    const aaguid = Buffer.from(this.aaguid.replaceAll("-", ""), "hex");
    const whole = Buffer.concat([
      authData,
      aaguid,
      Buffer.of(this.id.length >> 8, this.id.length & 255),
      this.id,
      publicKey,
    ]);
    const attestation = isoCBOR.encode(
      new Map(Object.entries({ fmt: "none", attStmt: new Map(), authData: new Uint8Array(whole) })),
    );
    return this.#answer(
      clientData,
      { attestationObject: Buffer.from(attestation).toString("base64url"), transports: ["internal"] },
      quirks,
    );
  }

  get(options, quirks: Quirks = {}) {
    const { authData, clientData } = this.#parts("webauthn.get", options.challenge, quirks);
    const signature = sign(
      "sha256",
      Buffer.concat([authData, hash("sha256", clientData, "buffer")]),
      this.key,
    ).toString("base64url");
    return this.#answer(
      clientData,
      { authenticatorData: authData.toString("base64url"), signature, userHandle: this.userHandle },
      quirks,
    );
  }
}

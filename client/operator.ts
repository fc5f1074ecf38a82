import { ConsentIdError } from "./error.ts";
import { type Listing, listing } from "./listing.ts";
import { path, query, urlOf } from "./paths.ts";
import { replyOf } from "./transport.ts";
import type { Page, Paging, Reply } from "./types/index.ts";

export type OperatorOptions = { url: string; adminToken: string; fetch?: typeof fetch };

export type Dispute = {
  "dispute-id": string;
  mpxn: string;
  "opened-at": string;
  /** `look` is a displaced person's "I still live here". */
  kind: "objection" | "look";
  "raised-by-irs": string[];
  /** The records that upholding it voids. */
  "disputed-irs": string[];
};

/** One record; a Data User's records, or some of them; or a tenancy change. */
export type NewVoid = { reason: string; "dry-run"?: boolean } & (
  | { ir: string }
  | { duid: string; "import-id"?: string; "created-from"?: string }
  | { "source-reference": string }
);
/**
 * A dry run has no `vid`. `restored` counts the other records that become current again. `requests-ended` counts the open
 * requests that end, which stay ended if the void is taken back.
 */
export type Voided = Reply<{
  vid: string | null;
  state: Void["state"] | null;
  voided: number;
  meters: number;
  restored: number;
  "requests-ended": number;
}>;
/** `voided` of `total` is its progress, and then `taken-back` of `voided`. */
export type Void = {
  vid: string;
  state: "running" | "void" | "taking-back" | "taken-back";
  target: Partial<Record<"ir" | "duid" | "import-id" | "created-from" | "source-reference" | "dispute-id", string>> & {
    irs?: string[];
  };
  actor: string;
  total: number;
  voided: number;
  "taken-back": number;
  "created-at": string;
  "taken-back-at": string | null;
};

/** There is no `erasure-id` for a dry run, or for an address that the service does not know. */
export type PersonErased = Reply<{
  "erasure-id": string | null;
  "records-erased": number;
  "consents-withdrawn": number;
}>;
export type Erasure = {
  "erasure-id": string;
  state: "running" | "erased";
  meters: number;
  "meters-left": number;
  "records-erased": number;
  "consents-withdrawn": number;
  "created-at": string;
};

/** The id is null if no letter was taken. */
export type PrintRun = Reply<{ "print-run-id": string | null; letters: number }>;

export type StaffRole = "operator" | "support" | "data-user";
/** `duid` is for the role `data-user`, which needs it. */
export type NewStaff = { email: string; role: StaffRole; duid?: string | null };
export type Staff = {
  "staff-id": string;
  email: string;
  role: StaffRole;
  duid: string | null;
  "created-at": string;
  "joined-at": string | null;
  "last-signed-in-at": string | null;
};

/** Long, because one void can cover a whole import. */
const TIMEOUT_MS = 300_000;

/** The operator's routes. Nothing is retried. */
export class ConsentIdOperator {
  readonly #options: OperatorOptions;

  constructor(options: OperatorOptions) {
    this.#options = options;
  }

  /** Any route under /v1/admin, such as `call("GET", "/data-users")`. */
  async call<Fields = object>(method: string, route: string, body?: object): Promise<Reply<Fields>> {
    return replyOf(await this.#send(method, route, body));
  }

  #send(method: string, route: string, body?: object): Promise<Response> {
    const { url, adminToken, fetch: send = fetch } = this.#options;
    return send(urlOf(url, `/v1/admin${route}`), {
      method,
      headers: { Authorization: `Bearer ${adminToken}`, "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
  }

  createVoid(body: NewVoid): Promise<Voided> {
    return this.call("POST", "/voids", body);
  }

  listVoids(paging?: Paging): Listing<Page<"voids", Void>, Void> {
    return listing("voids", (next) => this.call("GET", `/voids${query({ ...paging, ...next })}`));
  }

  takeBackVoid(vid: string): Promise<Reply<{ vid: string; "taken-back": number }>> {
    return this.call("DELETE", path`/voids/${vid}`);
  }

  listDisputes(paging?: Paging): Listing<Page<"disputes", Dispute>, Dispute> {
    return listing("disputes", (next) => this.call("GET", `/disputes${query({ ...paging, ...next })}`));
  }

  /** Voids all of its `disputed-irs`, in one void. */
  upholdDispute(disputeId: string, reason: string): Promise<Voided> {
    return this.call("POST", path`/disputes/${disputeId}/uphold`, { reason });
  }

  dismissDispute(disputeId: string, reason: string): Promise<Reply<{ "dispute-id": string }>> {
    return this.call("POST", path`/disputes/${disputeId}/dismiss`, { reason });
  }

  /** Erases every record that names this address, and withdraws their consents. It cannot be undone. */
  erasePerson(email: string, reason: string, options?: { dryRun?: boolean }): Promise<PersonErased> {
    return this.call("POST", "/erasures", { email, reason, "dry-run": options?.dryRun });
  }

  listErasures(paging?: Paging): Listing<Page<"erasures", Erasure>, Erasure> {
    return listing("erasures", (next) => this.call("GET", `/erasures${query({ ...paging, ...next })}`));
  }

  /** Takes up to 500 waiting letters. Their codes work from now, so get the PDF and post them today. */
  takePrintRun(): Promise<PrintRun> {
    return this.call("POST", "/print-runs");
  }

  /** The same PDF for 3 days. */
  async getPrintRunPdf(printRunId: string): Promise<Uint8Array> {
    const response = await this.#send("GET", path`/print-runs/${printRunId}/pdf`);
    if (response.ok && response.headers.get("content-type") === "application/pdf")
      return new Uint8Array(await response.arrayBuffer());
    throw new ConsentIdError(response, await response.json().catch(() => undefined));
  }

  /** Mails an invitation to the console. */
  inviteStaff(body: NewStaff): Promise<Reply<{ "staff-id": string }>> {
    return this.call("POST", "/staff", body);
  }

  listStaff(paging?: Paging): Listing<Page<"staff", Staff>, Staff> {
    return listing("staff", (next) => this.call("GET", `/staff${query({ ...paging, ...next })}`));
  }

  /** Their sessions end at once. */
  async removeStaff(staffId: string): Promise<void> {
    await this.call("DELETE", path`/staff/${staffId}`);
  }
}

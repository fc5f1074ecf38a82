import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findCode } from "../../src/mail/codes.ts";
import { newSecret, sha256 } from "../../src/platform/ids.ts";
import { boundTo, Keyring } from "../../src/platform/keyring.ts";
import { readChallenge } from "../../src/sessions/challenges.ts";
import { removeStaff } from "../../src/staff/members.ts";
import { findInvited } from "../../src/staff/sign-in.ts";
import { openWorld } from "../support/world.ts";

const { SECRET_KEYS, time, record, sessionId, duid, secret } = JSON.parse(
  readFileSync("test/fixtures/0.2.0.json", "utf8"),
);
const keyring = new Keyring([Buffer.from(SECRET_KEYS, "base64")]);
const until = new Date(time).getTime() + 600_000;
const soon = `'${new Date(until).toISOString()}'`;
const claimId = sha256(`claim ${sha256(sessionId)}`);

/** A row of sign_ins. The last of `codes` is in code_hash, which is all that 0.1.0 wrote. */
function waiting(id: string, wrongTries: number, ...codes: string[]) {
  const sent = codes.map((code, index) => ({ hash: keyring.hash(`code ${id} ${code}`), until, nth: index + 1 }));
  return `INSERT INTO public.sign_ins (browser_hash, sealed, code_hash, codes, wrong_tries, expires_at)
    VALUES ('${id}', '${keyring.seal(id, { email: record.email })}', '${sent.at(-1)?.hash}',
      ${sent.length > 1 ? `'${JSON.stringify(sent)}'` : "NULL"}, ${wrongTries}, ${soon});`;
}

const tokenOf = (id: string) => createHash("sha256").update(id).digest("hex").slice(0, newSecret().length);

/** A member of staff, with an open invitation if anyone has sent one. The last to do so sent this one. */
function invited(id: string, inviters: string[], removedAt = "NULL") {
  const invitation = inviters.length > 0 ? `'${sha256(tokenOf(id))}', ${soon}` : "NULL, NULL";
  const events = inviters.map(
    (actor) =>
      `INSERT INTO public.audit_events (at, actor, action, subject) VALUES (${soon}, '${actor}', 'staff.invited', '${id}');`,
  );
  return `INSERT INTO public.staff (staff_id, role, sealed, email_hash, user_handle, created_at, invitation_hash, invitation_expires_at, removed_at)
    VALUES ('${id}', 'operator', '${keyring.seal(id, `${id}@example.com`)}', '${id}', '${id}', ${soon}, ${invitation}, ${removedAt});
    ${events.join("\n")}`;
}

const dump = `${readFileSync("test/fixtures/0.2.0.sql", "utf8")}
  ${waiting(sha256("one code"), 3, "111111")}
  ${waiting(sha256("two codes"), 0, "222222", "333333")}
  ${waiting(claimId, 1, "444444")}
  INSERT INTO public.staff (staff_id, role, sealed, email_hash, user_handle, created_at)
    VALUES ('staff_1', 'support', '${keyring.seal("staff_1", "staff@example.com")}', 'hash', 'handle', ${soon});
  UPDATE public.identity_records SET sealed_reference = '${keyring.seal(boundTo(record.ir, "sealed_reference"), "B 7/1")}'
    WHERE ir = '${record.ir}';
  ${invited("staff_leaving", [])}
  ${invited("staff_gone", [], soon)}
  ${invited("staff_by_leaving", ["operator", "staff_leaving"])}
  ${invited("staff_by_gone", ["staff_gone"])}
  ${invited("staff_by_token", ["staff_leaving", "operator"])}
  INSERT INTO public.staff_sessions VALUES ('${sha256("at the desk")}', 'staff_1', NULL, ${soon}, ${soon});
  INSERT INTO public.reidentifications (token_ref, secret_hash, duid, mpxn, method, by_meter, candidate_irs, email_fallback,
    status, mail_failed, code_hash, wrong_tries, created_at, expires_at)
  SELECT 'asked', 'asked', duid, mpxn, 'passkey-register', false, ARRAY[ir], false, 'pending', false,
    '${keyring.hash("code asked 555555")}', 2, ${soon}, ${soon} FROM public.identity_records WHERE ir = '${record.ir}';`;
const world = await openWorld({ SECRET_KEYS }, { dump, time });
const { account, staff } = world.service;

test("an upgrade keeps sessions, each in its own realm", async () => {
  expect([await account.isSignedIn(sessionId), await staff.isSignedIn("at the desk")]).toEqual([true, true]);
  expect([await staff.isSignedIn(sessionId), await account.isSignedIn("at the desk")]).toEqual([false, false]);
});

test("an upgrade keeps awaited codes and their wrong tries", async () => {
  expect(await account.signInByCode("one code", "000000")).toEqual({ problem: "one-more-try" });
  expect((await account.signInByCode("one code", "111111")).sessionId).toBeDefined();
  expect((await account.signInByCode("two codes", "222222")).sessionId).toBeDefined();
  const claim = await readChallenge(world.ctx(), "claim", claimId);
  const request = await readChallenge(world.ctx(), "request", "asked");
  expect([claim.email, claim.wrongTries, request.wrongTries, request.codesSent]).toEqual([record.email, 1, 2, 1]);
  expect(findCode(world.ctx(), claim, "444444")?.until).toBe(until);
  expect(findCode(world.ctx(), request, "555555")?.until).toBe(until);
});

test("an upgrade lets a record be found by its reference", async () => {
  const found = await (await world.signIn(duid, secret)).ok("GET", "/v1/identity-records?customer-reference=B+7%2F1");
  expect(found["identity-records"]).toMatchObject([{ ir: record.ir, "customer-reference": "B 7/1" }]);
});

test("an invitation from before an upgrade goes with whoever sent it, even if they had gone already", async () => {
  const stillOpen = () =>
    Promise.all(
      ["gone", "leaving", "token"].map(async (by) =>
        Boolean(await findInvited(world.ctx(), tokenOf(`staff_by_${by}`))),
      ),
    );
  expect.soft(await stillOpen()).toEqual([false, true, true]);
  await removeStaff(world.ctx(), "operator", "staff_leaving");
  expect(await stillOpen()).toEqual([false, false, true]);
});

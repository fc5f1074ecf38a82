import { describe, expect, onTestFinished, test, vi } from "vitest";
import { run as staffCommand } from "../../cli/staff.ts";
import { DAY, MINUTE } from "../../src/platform/clock.ts";
import * as staff from "../../src/staff/index.ts";
import { ADMIN_TOKEN, newEmail } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { consoleTools } from "../support/console.ts";
import { callRoute } from "../support/in-process.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld();
const { ctx, admin } = world;
const { invite, accept, signIn, member } = consoleTools(world);
const inProcess: typeof fetch = (url, init) => callRoute(ctx(), new Request(url, init));

describe("staff", () => {
  test("an invitation survives being opened, works once, and lasts 3 days", async () => {
    const [used, late] = [await invite("support"), await invite("support")];
    expect(await staff.findInvited(ctx(), used.invitation)).toMatchObject({ email: used.email });
    const second = await staff.beginJoining(ctx(), used.invitation);
    expect(await staff.join(ctx(), used.invitation, { not: "an answer" })).toBeUndefined();
    expect(await accept(used.invitation)).toBeTruthy();
    expect(await staff.join(ctx(), used.invitation, new SoftPasskey(ORIGIN).create(second))).toBeUndefined();
    world.advance(3 * DAY - MINUTE);
    expect(await staff.findInvited(ctx(), late.invitation)).toBeDefined();
    world.advance(MINUTE);
    expect(await accept(late.invitation)).toBeUndefined();
  });

  test("inviting again replaces the invitation, and cannot change a role", async () => {
    const first = await invite("support");
    const again = await invite("support", undefined, first.email);
    expect(again.staffId).toBe(first.staffId);
    expect(await accept(first.invitation)).toBeUndefined();
    expect(await accept(again.invitation)).toBeTruthy();
    const refusal = async (body) => (await admin("POST", "/v1/admin/staff", { email: newEmail(), ...body })).outcome;
    expect(await refusal({ email: first.email, role: "operator" })).toBe("409 CON001");
    expect(await refusal({ role: "data-user" })).toBe("400 VAL001");
    expect(await refusal({ role: "support", duid: "duid_1" })).toBe("400 VAL001");
    expect(await refusal({ role: "data-user", duid: "duid_1" })).toBe("404 NOT001");
  });

  test("an invitation opens with what a mail client adds to its link", async () => {
    const { invitation, email } = await invite("support");
    for (const typed of [`${invitation}.`, `${invitation}>`, invitation.toUpperCase()])
      expect(await staff.findInvited(ctx(), typed), typed).toMatchObject({ email });
    expect(await staff.findInvited(ctx(), invitation.slice(1))).toBeUndefined();
    expect(await accept(`${invitation}).`)).toBeTruthy();
  });

  async function invitedBy(operator, email = newEmail()) {
    await operator.act("invite-staff", {}, { email, role: "operator", reason: "Case 1" });
    return { email, invitation: /invitation=(\w+)/.exec((await world.mailTo(email)).text)?.[1] ?? "" };
  }

  test("joining again ends the earlier passkeys, sessions and invitations, as its preview says", async () => {
    const [operator, lost] = [await member("operator"), await member("operator")];
    const stranger = await invitedBy(lost);
    const said = await operator.preview("invite-staff", {}, { email: lost.email, role: "operator" });
    expect(said).toMatch(/Joining again ends their earlier passkeys and sessions.*remove them first/);
    expect(said).toContain(stranger.email);
    const [{ invitation }, passkey] = [await invitedBy(operator, lost.email), new SoftPasskey(ORIGIN)];
    expect(await lost.open("/console")).toBeDefined();
    // A device that has the earlier passkey may be the one that joins.
    expect((await staff.beginJoining(ctx(), invitation))?.excludeCredentials).toEqual([]);
    expect(await staff.isSignedIn(ctx(), await accept(invitation, passkey))).toBe(true);
    expect([await lost.open("/console"), await signIn(lost.passkey)]).toEqual([undefined, undefined]);
    expect(await accept(stranger.invitation)).toBeUndefined();
    expect(await signIn(passkey)).toBeTruthy();
  });

  test("removing an operator cancels the invitations that they sent, and no others", async () => {
    const [operator, leaver] = [await member("operator"), await member("operator")];
    const [open, joined, resent] = [await invitedBy(leaver), await invitedBy(leaver), await invitedBy(leaver)];
    const session = await accept(joined.invitation);
    const again = await invitedBy(operator, resent.email);
    expect(await operator.preview("remove-staff", { staff: leaver.staffId })).toContain(`sent to ${open.email}.`);
    await operator.act("remove-staff", { staff: leaver.staffId }, { reason: "Left" });
    expect(await accept(open.invitation)).toBeUndefined();
    expect(await staff.isSignedIn(ctx(), session)).toBe(true);
    expect(await accept(again.invitation)).toBeTruthy();
    await expect(staff.inviteStaff(ctx(), leaver.staffId, { email: newEmail(), role: "support" })).rejects.toThrow();
  });

  test("a session ends after 30 idle minutes, or 8 hours however busy", async () => {
    const [idle, busy] = [await member("support"), await member("support")];
    for (let minutes = 29; minutes < 8 * 60; minutes += 29) {
      world.advance(29 * MINUTE);
      expect(await busy.open("/console/search")).toBeDefined();
      expect(await staff.isSignedIn(ctx(), idle.sessionId)).toBe(minutes < 30);
    }
    world.advance(17 * MINUTE);
    expect(await busy.open("/console/search")).toBeUndefined();
  });

  test("removal ends sessions, passkeys and invitations at once", async () => {
    const { staffId, email, passkey, open } = await member("operator");
    const other = await signIn(passkey);
    const { invitation } = await invite("operator", undefined, email);
    const listed = async () => (await admin("GET", "/v1/admin/staff")).body.staff.map((each) => each["staff-id"]);
    expect([await staff.isSignedIn(ctx(), other), await listed()]).toEqual([true, expect.arrayContaining([staffId])]);
    expect((await admin("DELETE", `/v1/admin/staff/${staffId}`)).status).toBe(204);
    expect(await open("/console")).toBeUndefined();
    expect(await staff.isSignedIn(ctx(), other)).toBe(false);
    expect(await signIn(passkey)).toBeUndefined();
    expect(await accept(invitation)).toBeUndefined();
    expect(await listed()).not.toContain(staffId);
    expect((await admin("DELETE", `/v1/admin/staff/${staffId}`)).status).toBe(404);
  });

  test("the command invites, lists and removes, through the client", async () => {
    vi.stubGlobal("fetch", inProcess).stubEnv("CONSENT_ID_URL", ORIGIN).stubEnv("ADMIN_TOKEN", ADMIN_TOKEN);
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => void vi.unstubAllGlobals().unstubAllEnvs().restoreAllMocks());
    const command = (...args: string[]) => staffCommand(args).then(() => JSON.parse(log.mock.lastCall?.[0]));
    const email = newEmail();
    const invited = await command("invite", "--email", email, "--role", "support");
    expect((await command("list")).staff).toContainEqual(expect.objectContaining({ ...invited, email }));
    await expect(command("remove", invited["staff-id"], "--role", "support")).rejects.toThrow("does not take --role");
    expect(await command("remove", invited["staff-id"])).toEqual(invited);
    expect((await command("list")).staff).not.toContainEqual(expect.objectContaining({ email }));
  });

  test("an answer works once, and neither kind of passkey opens the other's door", async () => {
    const { passkey } = await member("support");
    const answer = passkey.get(await staff.beginSignIn(ctx()));
    expect([await staff.signIn(ctx(), answer), await staff.signIn(ctx(), answer)]).toEqual([
      expect.any(String),
      undefined,
    ]);
    const owner = await world.addDataUser();
    const record = await owner.addRecord();
    expect(await signIn(await world.enrol(owner, record))).toBeUndefined();
    const { url, tokenRef } = await owner.start(record, "passkey-assert");
    await world.visit(url).use(passkey);
    expect((await owner.status(tokenRef)).status).toBe("pending");
  });
});

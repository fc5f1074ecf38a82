import { expect } from "vitest";
import { openPage, previewAction, search, submitAction } from "../../src/console/index.ts";
import { newSecret } from "../../src/platform/ids.ts";
import * as staff from "../../src/staff/index.ts";
import { newEmail } from "./api.ts";
import { SoftPasskey } from "./authenticator.ts";
import { ORIGIN } from "./world.ts";

export function consoleTools(world) {
  const { ctx, admin } = world;

  async function invite(role: string, duid?: string, email = newEmail()) {
    const { status, body } = await admin("POST", "/v1/admin/staff", { email, role, duid });
    expect(status).toBe(201);
    const invitation = /\/console\/join\?invitation=(\w+)/.exec((await world.mailTo(email)).text)?.[1] ?? "";
    return { staffId: body["staff-id"], email, invitation };
  }

  async function accept(invitation: string, passkey = new SoftPasskey(ORIGIN)) {
    const options = await staff.beginJoining(ctx(), invitation);
    return options && staff.join(ctx(), invitation, passkey.create(options));
  }

  const signIn = async (passkey: SoftPasskey) => staff.signIn(ctx(), passkey.get(await staff.beginSignIn(ctx())));

  async function member(role: string, duid?: string) {
    const [invited, passkey] = [await invite(role, duid), new SoftPasskey(ORIGIN)];
    const sessionId = await accept(invited.invitation, passkey);
    const open = (path, params = {}) => openPage(ctx(), sessionId, path, params);
    async function look(name: string, target = {}, typed = {}) {
      await submitAction(ctx(), sessionId, { name, target, typed });
      return (await previewAction(ctx(), sessionId, name, target))?.data;
    }
    /** Gives what the next page would say. */
    async function confirm(name: string, target, typed, seen?: string, form = newSecret()) {
      await submitAction(ctx(), sessionId, { name, target, typed, form, seen });
      return (await open("/console"))?.frame.flash;
    }
    return {
      ...invited,
      passkey,
      sessionId,
      open,
      data: async (path, params = {}) => (await open(path, params))?.data,
      find: (text: string) => search(ctx(), sessionId, text),
      look,
      confirm,
      act: async (name: string, target = {}, typed = {}, form?: string) =>
        confirm(name, target, typed, (await look(name, target, typed))?.seen, form),
      preview: async (name: string, target = {}, typed = {}) => (await look(name, target, typed))?.effects.join(" "),
    };
  }

  const trail = async (query: string) => (await admin("GET", `/v1/admin/audit-events?${query}`)).body["audit-events"];

  return { invite, accept, signIn, member, trail };
}

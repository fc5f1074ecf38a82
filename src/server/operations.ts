import { beginAddingPasskey, finishAddingPasskey, remove, rename, withdraw } from "../account/actions.ts";
import { downloadOf } from "../account/download.ts";
import { type Overview, overviewOf } from "../account/overview.ts";
import { findCustomer, signOut } from "../account/sessions.ts";
import {
  awaitedAddress,
  beginPasskeySignIn,
  sendSignInCode,
  signInByCode,
  signInByPasskey,
} from "../account/sign-in.ts";
import type { Context } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { leave } from "../reidentification/leaving.ts";
import { confirmByLink } from "../reidentification/magic-link.ts";
import { checkCode, sendCode } from "../reidentification/mailed-code.ts";
import { beginAssertion, finishAssertion } from "../reidentification/passkey-assert.ts";
import { beginRegistration, finishRegistration } from "../reidentification/passkey-register.ts";
import { receiptKeys } from "../reidentification/receipts.ts";
import { viewSession } from "../reidentification/view.ts";

async function overview(ctx: Context, sessionId: string | undefined): Promise<Overview | undefined> {
  const customer = await findCustomer(ctx, sessionId);
  return customer && overviewOf(ctx, customer);
}

/** All that the pages and their handlers may ask for. */
export const operations = {
  viewSession,
  confirmByLink,
  leave,
  sendCode,
  checkCode,
  beginAssertion,
  finishAssertion,
  beginRegistration,
  finishRegistration,

  awaitedAddress,
  sendSignInCode,
  signInByCode,
  beginPasskeySignIn,
  signInByPasskey,
  signOut,
  overview,
  withdraw,
  remove,
  rename,
  beginAddingPasskey,
  finishAddingPasskey,
  isSignedIn: async (ctx: Context, sessionId: string | undefined): Promise<boolean> =>
    (await findCustomer(ctx, sessionId)) !== undefined,
  async download(ctx: Context, sessionId: string | undefined): Promise<object | undefined> {
    const found = await overview(ctx, sessionId);
    return found && downloadOf(found, ctx.clock.now());
  },

  receiptKeys,
  pingDatabase: (ctx: Context): Promise<unknown> => ctx.db.rows(sql`SELECT 1`),
};

export type Operations = typeof operations;

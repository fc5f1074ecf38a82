// The notice's page, which opens from its mail or from the account.

import type { Answer } from "../occupancy/household.ts";
import { findNotice, type NoticeKey, type NoticeView, viewNotice } from "../occupancy/views.ts";
import { answerNotice, moveOut } from "../operations/household.ts";
import type { Context } from "../platform/index.ts";
import { type OtherMeter, othersOfHome, tickedOfHome } from "./moving-out.ts";
import { findSession } from "./sessions.ts";

/** `own` is a notice's id, which opens it only for the person who is signed in. */
export type NoticeLink = { token: string; own?: string; sessionId?: string };

async function keyOf(ctx: Context, { token, own, sessionId }: NoticeLink): Promise<NoticeKey> {
  const person = own && (await findSession(ctx, sessionId))?.person;
  return own && person ? { id: own, personId: person.personId } : token;
}

export async function noticePage(ctx: Context, link: NoticeLink): Promise<NoticeView | undefined> {
  return viewNotice(ctx, await keyOf(ctx, link));
}

export async function otherMetersOfNotice(ctx: Context, link: NoticeLink): Promise<OtherMeter[]> {
  const notice = await findNotice(ctx, await keyOf(ctx, link));
  return notice?.personId ? othersOfHome(ctx, notice.personId, notice.mpxn) : [];
}

/** `also` has the keys of the home's other meters that they are leaving too. */
export async function answerNoticePage(
  ctx: Context,
  link: NoticeLink,
  { also, ...given }: { answer: Answer; email?: string; also: string[] },
): ReturnType<typeof answerNotice> {
  const key = await keyOf(ctx, link);
  const [notice, view] = [await findNotice(ctx, key), await viewNotice(ctx, key)];
  // The others go first, so that a failure leaves the notice open to be answered again.
  if (given.answer === "moved-out" && notice?.personId && view?.state === "open" && view.kind === "person")
    await moveOut(ctx, notice.personId, ...(await tickedOfHome(ctx, notice.personId, notice.mpxn, also)));
  return answerNotice(ctx, key, given);
}

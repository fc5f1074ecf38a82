import { cache } from "react";
import type { Query } from "@/app/_lib/query.ts";
import { context, service } from "@/app/_lib/service.ts";
import { currentQuery } from "@/app/_lib/url.ts";
import type { NoticeLink } from "@/src/account/notices.ts";
import { linkTokenIn } from "@/src/platform/links.ts";
import { currentSessionId } from "./session.ts";

/** What leads to a notice: its mail's token, or from the account, its id. */
export function noticeQuery({ notice, own }: Query): Query {
  return own && /^\w{1,60}$/.test(own) ? { own } : { notice: linkTokenIn(notice) };
}

export async function noticeLinkIn(query: Query): Promise<NoticeLink> {
  const { notice: token = "", own } = noticeQuery(query);
  return { token, own, sessionId: own && (await currentSessionId()) };
}

/** Each is read once for the layout, which needs its language, and the page. */
export const currentNotice = cache(async () =>
  service.account.noticePage(context(), await noticeLinkIn(currentQuery())),
);

export const currentInvitation = cache(() =>
  service.occupancy.viewInvitation(context(), linkTokenIn(currentQuery().invitation)),
);

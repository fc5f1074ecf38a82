import { cache } from "react";
import { context, service } from "@/app/_lib/service.ts";
import { currentQuery } from "@/app/_lib/url.ts";

/** Mail clients stick full stops and queries on a link's end, and some change its case. */
export function noticeTokenIn(text: string | undefined): string {
  return /^\s*([0-9a-f]{48})/i.exec(text ?? "")?.[1]?.toLowerCase() ?? "";
}

/** Read once for the layout, which needs its language, and the page. */
export const currentNotice = cache(() => service.occupancy.viewNotice(context(), noticeTokenIn(currentQuery().notice)));

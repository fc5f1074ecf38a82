import { cache } from "react";
import { context, service } from "@/app/_lib/service.ts";
import { currentQuery } from "@/app/_lib/url.ts";
import { noticeTokenIn } from "./notice.ts";

export function currentKey(): string {
  return noticeTokenIn(currentQuery().key);
}

/** Read once for the layout, which needs its language, and the page. */
export const currentUnsubscribe = cache(() => service.campaigns.viewUnsubscribe(context(), currentKey()));

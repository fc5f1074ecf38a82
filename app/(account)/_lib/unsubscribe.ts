import { cache } from "react";
import { context, service } from "@/app/_lib/service.ts";
import { currentQuery } from "@/app/_lib/url.ts";
import { linkTokenIn } from "@/src/platform/links.ts";

export function currentKey(): string {
  return linkTokenIn(currentQuery().key);
}

/** Read once for the layout, which needs its language, and the page. */
export const currentUnsubscribe = cache(() => service.campaigns.viewUnsubscribe(context(), currentKey()));

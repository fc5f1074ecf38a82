// The address in a campaign's mail. RFC 8058 has one URL for both a reader's visit and their mail provider's POST.

import { handler, seeOther } from "@/app/_lib/handlers.ts";
import { chosenLanguage } from "@/app/_lib/language.ts";
import { isFromOurPages } from "@/app/_lib/origin.ts";
import { withQuery } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import { currentKey } from "../_lib/unsubscribe.ts";

function toPage(): Response {
  return seeOther(withQuery("/unsubscribe/emails", { key: currentKey(), lang: chosenLanguage() }));
}

export const GET = handler(async () => toPage());

/** The page's button, or a provider's one click, which has no Origin and must not be redirected. */
export const POST = handler(async ({ ctx, request }) => {
  const isDone = await service.campaigns.unsubscribeByLink(ctx, currentKey());
  if (isFromOurPages(request)) return toPage();
  return new Response(isDone ? "Unsubscribed.\n" : "This link does not work.\n", { status: isDone ? 200 : 404 });
});

import { handler } from "@/app/_lib/handlers.ts";
import { service } from "@/app/_lib/service.ts";
import { currentQuery } from "@/app/_lib/url.ts";
import { browserIn } from "../_parts/browser.ts";

/** What has become of the code's mail, for its page to ask while the customer waits. */
export const GET = handler(async ({ ctx }) => {
  const browser = browserIn(currentQuery());
  return Response.json({ delivery: browser ? await service.journey.readDelivery(ctx, browser) : null });
});

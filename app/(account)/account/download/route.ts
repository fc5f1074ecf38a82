import { handler, seeOther } from "@/app/_lib/handlers.ts";
import { service } from "@/app/_lib/service.ts";
import { currentSessionId } from "@/app/(account)/_lib/session.ts";

export const GET = handler(async ({ ctx }) => {
  const data = await service.account.download(ctx, await currentSessionId());
  if (!data) return seeOther("/account?problem=signed-out");
  return new Response(data, {
    headers: {
      "Content-Type": "application/json; charset=utf-8",
      "Content-Disposition": 'attachment; filename="consent-id-my-data.json"',
    },
  });
});

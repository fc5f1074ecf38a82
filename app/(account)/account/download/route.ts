import { sessionIdOf } from "@/app/_lib/auth.ts";
import { handler, seeOther } from "@/app/_lib/handlers.ts";
import { service } from "@/app/_lib/service.ts";

export const GET = handler(async ({ ctx }) => {
  const data = await service.account.download(ctx, await sessionIdOf());
  if (!data) return seeOther("/account?problem=signed-out");
  return new Response(JSON.stringify(data, null, 2), {
    headers: {
      "Content-Type": "application/json; charset=utf-8",
      "Content-Disposition": 'attachment; filename="consent-id-my-data.json"',
    },
  });
});

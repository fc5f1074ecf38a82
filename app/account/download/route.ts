import { sessionIdOf } from "../../_lib/auth.ts";
import { seeOther, visitOf } from "../../_lib/visit.ts";

export async function GET(request: Request): Promise<Response> {
  const visit = visitOf(request);
  const result = await visit.call("download", await sessionIdOf(visit));
  if (!result.ok) return visit.plainPage("unavailable", result.status);
  if (!result.value) return seeOther(`${visit.site.origin}/account?problem=signed-out`);
  return new Response(JSON.stringify(result.value, null, 2), {
    headers: {
      "Content-Type": "application/json; charset=utf-8",
      "Content-Disposition": 'attachment; filename="consent-id-my-data.json"',
    },
  });
}

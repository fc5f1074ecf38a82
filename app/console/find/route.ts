import { formHandler, seeOther } from "@/app/_lib/handlers.ts";
import { service } from "@/app/_lib/service.ts";
import { staffSessionId } from "../_lib/auth.ts";

export { onlyForms as GET } from "@/app/_lib/handlers.ts";

export const POST = formHandler(async ({ ctx, form }) =>
  seeOther((await service.console.search(ctx, await staffSessionId(), form.search ?? "")) ?? "/console"),
);

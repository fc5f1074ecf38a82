import { formHandler, seeOther } from "@/app/_lib/handlers.ts";
import { staffAuth } from "../_lib/auth.ts";

export { onlyForms as GET } from "@/app/_lib/handlers.ts";

export const POST = formHandler(async () => {
  await staffAuth.signOut();
  return seeOther("/console");
});

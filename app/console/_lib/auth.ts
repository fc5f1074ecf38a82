import { createAuth } from "@/app/_lib/auth.ts";
import { answerIn } from "@/app/_lib/handlers.ts";
import { context, service } from "@/app/_lib/service.ts";

export const staffAuth = createAuth("staff", {
  passkey: async (fields) => ({ sessionId: await service.staff.signIn(context(), answerIn(fields)) }),
  invitation: async (fields) => ({
    sessionId: await service.staff.join(context(), fields.invitation ?? "", answerIn(fields)),
  }),
});

export const staffSessionId = staffAuth.sessionId;

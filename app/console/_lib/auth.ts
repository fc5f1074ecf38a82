import { createAuth } from "@/app/_lib/auth.ts";
import { answerIn } from "@/app/_lib/handlers.ts";
import { context, service } from "@/app/_lib/service.ts";

export const staffAuth = createAuth({
  realm: "staff",
  home: "/console",
  seconds: 8 * 3600,
  providers: {
    passkey: async (fields) => ({ sessionId: await service.staff.signIn(context(), answerIn(fields)) }),
    invitation: async (fields) => ({
      sessionId: await service.staff.join(context(), fields.invitation ?? "", answerIn(fields)),
    }),
  },
  find: async (sessionId) => (await service.staff.isSignedIn(context(), sessionId)) || undefined,
  end: (sessionId) => service.staff.signOut(context(), sessionId),
});

export async function staffSessionId(): Promise<string | undefined> {
  return (await staffAuth.session())?.id;
}

import { context, requestScope, service } from "@/app/_lib/service.ts";
import { Door, StaffPasskey } from "../_components/door.tsx";
import { doorPage } from "../_lib/page.tsx";

export default doorPage(async ({ invitation = "" }) => {
  const invited = await service.staff.findInvited(context(), invitation);
  if (!invited) {
    requestScope().response.setStatus(404);
    return (
      <Door title="This invitation no longer works">
        <p>
          An invitation works once, for 3 days, and ends sooner if a newer one is sent, or whoever sent it leaves. Ask
          an operator to invite you again.
        </p>
        <p>
          If you have already joined, <a href="/console">go to the console</a>.
        </p>
      </Door>
    );
  }
  return (
    <Door title="Join the console">
      <p>{`You are joining as ${invited.email}. Create a passkey on this device: from now on, it is how you sign in.`}</p>
      {invited.joinedAt && <p>It replaces the passkey that you had, and signs you out everywhere else.</p>}
      <StaffPasskey ceremony="create" label="Create passkey" fields={{ invitation }} />
    </Door>
  );
});

import { submitButton } from "../cli/local/forms.ts";
import { actionRoles, pageRoles } from "../src/staff/permissions.ts";
import { newEmail, newMeter, recordBody } from "../test/support/api.ts";
import { until } from "../test/support/ports.ts";
import { startReceiver } from "../test/support/receiver.ts";
import { inviteStaff } from "../test/support/staff.ts";

export async function confirmed(company, record) {
  const { url, tokenRef } = await company.start(record);
  await submitButton(url, "Confirm it's me");
  return tokenRef as string;
}

/** One company's customer, who objects to the newcomer that another company's import has brought. */
export async function dispute(service, importId: string) {
  const incumbent = await service.owner.addRecord();
  const tokenRef = await confirmed(service.owner, incumbent);
  const newcomer = { mpxn: incumbent.mpxn, email: newEmail() };
  const records = [recordBody(newcomer.mpxn, "2025-01-01", { email: newcomer.email }), recordBody(newMeter())];
  await service.asker.ok("POST", "/v1/identity-records/batch", { "identity-records": records, "import-id": importId });
  await confirmed(service.asker, newcomer);
  const notice = await until(
    "a notice",
    () =>
      service.inbox.messages.flatMap(
        ({ to, text }) => (to === incumbent.email && /http\S+notice=\w+/.exec(text)) || [],
      )[0],
  );
  await submitButton(notice, "Nobody else lives here");
  const { disputes } = (await service.admin("GET", "/v1/admin/disputes")).body;
  return {
    ...incumbent,
    newcomer,
    tokenRef,
    disputeId: disputes.find(({ mpxn }) => mpxn === incumbent.mpxn)["dispute-id"],
  };
}

/** A URL for every page and action, each about `service.owner` where it is about a company. */
export async function everyPlace(service) {
  const { owner, admin } = service;
  const receiver = await startReceiver();
  const hook = await owner.ok("POST", "/v1/webhooks", {
    "callback-url": receiver.url,
    "event-types": ["reidentification.confirmed"],
  });
  const { ir, mpxn, email, tokenRef, disputeId } = await dispute(service, "sample.csv");
  const event = (await receiver.event("reidentification.confirmed"))["event-id"];
  const own = await owner.addRecord();
  const ak = (await owner.spend(await confirmed(owner, own))).body["access-token"].key;
  await owner.start(own, "magic-link", { campaign: "sample-renewals" });
  const { vid } = (await admin("POST", "/v1/admin/voids", { ir: (await owner.addRecord()).ir, reason: "Sample" })).body;
  const company = `company=${owner.duid}`;
  const ids = {
    requests: tokenRef,
    records: ir,
    "access-records": ak,
    companies: owner.duid,
    meters: mpxn,
    people: ir,
    disputes: disputeId,
  };
  const targets = {
    void: `record=${ir}`,
    "take-back-void": `vid=${vid}`,
    "dismiss-dispute": `dispute=${disputeId}`,
    "uphold-dispute": `dispute=${disputeId}`,
    "erase-person": `person=${ir}`,
    "remove-staff": `staff=${(await inviteStaff(service, "support")).staffId}`,
    "resend-event": `wid=${hook.wid}&event=${event}`,
    "test-webhook": `wid=${hook.wid}`,
  };
  const urlOf = (path: string) =>
    path.endsWith("[id]")
      ? path.replace("[id]", ids[path.split("/")[2]])
      : `${path}?${path.endsWith("search") ? `record=${ir}` : company}`;
  return {
    email,
    stop: () => owner.ok("DELETE", `/v1/webhooks/${hook.wid}`).finally(receiver.stop),
    places: [
      ...Object.keys(pageRoles).map((path) => ({ name: path, url: urlOf(path), post: undefined })),
      ...Object.keys(actionRoles).map((name) => {
        const target = targets[name] ?? company;
        return { name, url: `/console/actions/${name}?${target}`, post: `/console/act?action=${name}&${target}` };
      }),
    ],
  };
}

import type { Email } from "../mail/email.ts";
import { announcementJob } from "../mail/queue.ts";
import { withReference } from "../mail/reference.ts";
import { enqueue } from "../outbox/jobs.ts";
import { meterName } from "../people/emails.ts";
import { languageOf } from "../people/people.ts";
import type { Prover } from "../people/subjects.ts";
import { audit } from "../platform/audit.ts";
import type { SqlContext } from "../platform/context.ts";
import { newId, newSecret, sha256 } from "../platform/ids.ts";
import { catalogues, fill, formatDate, type Language } from "../text/index.ts";
import { currentRecordsOf, isKnown, latestRecordsOf, recordOf } from "./currency.ts";
import { deadlineOf, type Meter, type Notice, type Party, type Resident, residentOf } from "./household.ts";
import { type Incumbent, untoldOf } from "./incumbents.ts";
import { partyFor, whoIs } from "./rule.ts";
import { lapseNotices, settle } from "./settling.ts";

/**
 * Someone has confirmed at a meter. If they are current, this works out their incumbents and tells each, and makes them
 * a resident if there is nobody to wait for. The caller holds the meter's lock, and stores the meter.
 */
export async function arrive(ctx: SqlContext, meter: Meter, prover: Prover): Promise<void> {
  const party = partyFor(meter, whoIs(prover));
  const theirs = latestRecordsOf(meter, party);
  const latest = theirs.find(({ standing }) => standing === "current") ?? theirs[0];
  if (!latest || currentRecordsOf(meter, party).length === 0) return;

  const before = residentOf(meter, party.key);
  const known = before && isKnown(meter, before) ? before : undefined;
  if (!known) lapseNotices(meter, party.key);
  const untold = untoldOf(meter, party, { confirming: true });
  const record = theirs.find(({ ir }) => ir === known?.ir) ?? latest;
  const isNewcomer = untold.length > 0 || !known || known.clearedTo !== record.moveInDate;
  const resident: Resident = {
    id: before?.id ?? newId("res"),
    party: party.key,
    personId: "person" in prover ? prover.person.personId : null,
    credentialId: "person" in prover ? null : prover.credentialId,
    ir: record.ir,
    movedInOn: record.moveInDate,
    clearedTo: record.moveInDate,
    newcomerSince: known?.newcomerSince ?? (isNewcomer ? meter.now.toISOString() : null),
    residentSince: known?.residentSince ?? null,
    oustedBy: null,
    movedOutAt: null,
  };
  if (before) Object.assign(before, resident);
  else meter.residents.push(resident);
  for (const incumbent of untold) await giveNotice(ctx, meter, { party, resident, duid: record.duid }, incumbent);
  settle(meter);
}

type Newcomer = { party: Party; resident: Resident; duid: string };

async function giveNotice(ctx: SqlContext, meter: Meter, newcomer: Newcomer, incumbent: Incumbent): Promise<void> {
  const { key, ir, movedInOn } = incumbent;
  const token = key === ir ? undefined : newSecret();
  const notice: Notice = {
    id: newId("ntc"),
    party: key,
    personId: null,
    newcomerId: newcomer.resident.id,
    duid: newcomer.duid,
    ir,
    movedInOn,
    kind: recordOf(meter, newcomer.party.ir ?? null)?.mailbox === key ? "passkey" : "person",
    tokenHash: token ? sha256(token) : null,
    sentAt: meter.now.toISOString(),
    answer: null,
    movedOutAt: null,
    setAsideAt: null,
    closedAt: null,
  };
  meter.notices.push(notice);
  if (token) {
    // Tried for as long as it can be answered. It is tied to no record, or a company could stop it by erasing one.
    const email = noticeEmail(ctx, await languageOf(ctx, key), meter.mpxn, notice, token);
    await enqueue(ctx, { ...announcementJob(ctx, key, email), expiresAt: deadlineOf(notice) });
  }
  await audit(ctx, "service", token ? "notice.sent" : "notice.no-address", notice.id, ir);
}

function noticeEmail(ctx: SqlContext, language: Language, mpxn: string, notice: Notice, token: string): Email {
  const text = catalogues[language].occupancy.email;
  const name = meterName(language, mpxn);
  const names = {
    meter: name.charAt(0).toLowerCase() + name.slice(1),
    date: formatDate(language, deadlineOf(notice)),
    operator: ctx.settings.operatorName,
  };
  const filled = (lines: string[]): string[] => lines.map((line) => fill(line, names));
  return {
    language,
    subject: withReference(language, fill(text.subject, names)),
    heading: fill(text.heading, names),
    before: filled(notice.kind === "passkey" ? text.passkey : text.someone),
    button: { label: text.button, url: `${ctx.settings.publicOrigin}/occupancy?notice=${token}` },
    after: filled(text.after),
  };
}

import type { ReactNode } from "react";
import { withQuery } from "@/app/_lib/query.ts";
import { Why } from "@/app/console/_components/answer.tsx";
import { answerTo, ResultTag } from "@/app/console/_components/lists.tsx";
import { Card, Facts, MeterRef, Ref, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { may } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { methodNames, results, type Tone } from "@/app/console/_lib/words.ts";
import type { PageData } from "@/src/console/gate.ts";

type Request = PageData<"/console/requests/[id]">;
type Step = { at: Date; name: string; tone: Tone; detail?: ReactNode };

const mailSteps: Record<string, [string, Tone]> = {
  queued: ["Mail waiting to be sent", "info"],
  held: ["Mail held up by the relay, and being retried", "warn"],
  sent: ["Mail accepted by the relay", "good"],
  refused: ["Mail refused by the relay", "bad"],
  expired: ["Mail ran out of time before the relay took it", "bad"],
  bounced: ["Mail bounced", "bad"],
  returned: ["Mail sent back, though the address may be good", "bad"],
  complained: ["Mail marked as spam", "warn"],
};

function stepsOf(request: Request): Step[] {
  const { createdAt, duid, desk, result, endedAt, spentAt, accessKeys, events } = request;
  const steps: Step[] = [
    {
      at: createdAt,
      name: "Started",
      tone: "info",
      detail: (
        <>
          By <Ref id={duid} />
        </>
      ),
    },
  ];
  for (const { at, state, answer } of desk?.mails ?? []) {
    const [name, tone] = mailSteps[state] ?? [state, "plain"];
    steps.push({ at, name, tone, detail: answer && <code>{answer}</code> });
  }
  const by = result === "cancelled" && (request.cancelledByCompany ? "By the company" : "By the customer");
  if (endedAt) steps.push({ at: endedAt, name: results[result].name, tone: results[result].tone, detail: by });
  for (const ak of accessKeys)
    if (spentAt)
      steps.push({
        at: spentAt,
        name: "Spent",
        tone: "good",
        detail: (
          <>
            On access record <Ref id={ak} />
          </>
        ),
      });
  for (const event of events) {
    const tone = event.state === "delivered" ? "good" : event.state === "failed" ? "bad" : "warn";
    steps.push({
      at: event.attemptedAt,
      name: `Webhook ${event.state}`,
      tone,
      detail: `${event.eventType}: ${answerTo(event)}`,
    });
  }
  return steps.sort((a, b) => a.at.getTime() - b.at.getTime());
}

export default consolePage("/console/requests/[id]", (request) => {
  const { tokenRef, result, duid, campaign, evidence, occupancy, desk } = request;
  return (
    <Screen title={`Request ${request.reference}`} tag={<ResultTag result={result} />} note={<code>{tokenRef}</code>}>
      <Why answer={request.answer} />
      <div className="columns">
        <Card title="Timeline" aside={<span className="soft">Opening a link is not recorded</span>}>
          <ol className="timeline">
            {stepsOf(request).map(({ at, name, tone, detail }, index) => (
              <li key={index} className={tone}>
                <div className="row apart">
                  <b>{name}</b>
                  <span className="soft">
                    <When at={at} format="second" />
                  </span>
                </div>
                {detail}
              </li>
            ))}
          </ol>
        </Card>
        <Card
          title="Details"
          aside={may("/console/audit") && <a href={`/console/audit?subject=${tokenRef}`}>Its audit trail</a>}
        >
          <Facts
            facts={[
              ["Company", <Ref id={duid} />],
              ["Meter", <MeterRef mpxn={request.mpxn} />],
              ["Method", methodNames[request.method]],
              [
                "Campaign",
                campaign && <a href={withQuery("/console/requests", { company: duid, campaign })}>{campaign}</a>,
              ],
              [
                "Put to",
                desk?.irs.map((ir) => (
                  <div key={ir}>
                    <Ref id={ir} />
                  </div>
                )),
              ],
              [
                "Person",
                desk?.personIds.map((personId) => (
                  <div key={personId}>
                    <Ref id={personId} />
                  </div>
                )),
              ],
              ["Mailed to", desk?.mailedTo],
              ["Mail", request.emailDelivery && <Tag>{request.emailDelivery}</Tag>],
              ["Wrong tries", desk?.wrongTries || null],
              ["Deadline", <When at={request.expiresAt} />],
              ["Proved by", evidence?.factor],
              ["Occupancy then", occupancy && <Tag>{occupancy}</Tag>],
            ]}
          />
        </Card>
      </div>
    </Screen>
  );
});

import { Filters } from "@/app/console/_components/fields.tsx";
import { Act, Card, Facts, Ref, Table, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { isDesk, may } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { count } from "@/app/console/_lib/words.ts";

const meanings: Record<string, string> = {
  bounced: "The address takes no mail, so campaigns now leave it out.",
  returned: "The mail was blocked or ran out of time. The address may be good.",
  complained: "Its reader marked it as spam, which stops the company's campaign mail to them.",
};

export default consolePage("/console/bounces", ({ duid, limit, holds, events, isConnected, subscriptions }) => (
  <Screen
    title="Bounces"
    note={`When ${limit.bounced} of a company's last ${count(limit.mails)} campaign mails have bounced, the rest are held until the operator releases them. Other mail still goes.`}
  >
    <Filters />
    {!isConnected && (
      <p className="banner">
        MAIL_EVENTS_TOKEN is not set, so a mail that the relay takes and later sends back is not counted. See “Bounces
        and complaints” in the operating guide.
      </p>
    )}
    {subscriptions.map(({ topic, url, askedAt }) => (
      <Card key={topic} title="Amazon SNS asked you to confirm a subscription">
        <Facts
          facts={[
            ["Topic", <code key="topic">{topic}</code>],
            ["Asked", <When key="asked" at={new Date(askedAt)} />],
            ["URL", <code key="url">{url}</code>],
            [
              "To confirm",
              "If the topic is yours, paste the URL into “Confirm subscription” in the SNS console. This shows for two days, confirmed or not.",
            ],
          ]}
        />
      </Card>
    ))}
    <Table
      title="Held campaign mail"
      rows={holds}
      empty="None is held."
      columns={[
        isDesk() && ["Company", (row) => <Ref id={row.duid} />],
        ["Since", (row) => <When at={row.heldAt} />],
        ["Why", (row) => `${count(row.bounced)} of the last ${count(row.mails)} bounced`],
        ["Waiting", (row) => count(row.waiting), "number"],
        [
          "Next",
          (row) =>
            may("release-mail") ? (
              <Act action="release-mail" target={{ company: row.duid }}>
                Release
              </Act>
            ) : (
              <span className="sentence">Cancel the requests to doubtful addresses, then ask the operator.</span>
            ),
        ],
      ]}
    />
    <Table
      title={duid ? "Latest from campaigns" : "Latest"}
      rows={events}
      empty="No mail has come back in the last 90 days."
      columns={[
        ["When", (row) => <When at={row.at} />],
        ["What", (row) => <Tag tone={row.kind === "returned" ? "warn" : "bad"}>{row.kind}</Tag>],
        ["Request", (row) => (row.tokenRef ? <Ref id={row.tokenRef} /> : "–")],
        !duid && ["Campaign of", (row) => (row.campaignOf ? <Ref id={row.campaignOf} /> : "–")],
        isDesk() && ["Code", (row) => row.status ?? "–"],
        ["Meaning", (row) => <span className="sentence">{meanings[row.kind]}</span>],
      ]}
    />
  </Screen>
));

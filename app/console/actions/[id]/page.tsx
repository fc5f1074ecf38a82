import { withQuery } from "@/app/_lib/query.ts";
import { context, service } from "@/app/_lib/service.ts";
import { Hidden, Input } from "@/app/console/_components/fields.tsx";
import { Card } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { currentFrame } from "@/app/console/_lib/frame.ts";
import { guardedPage } from "@/app/console/_lib/page.tsx";

/** Fields are previewed first. The second form then posts the very values that its preview was of. */
export default guardedPage(
  (sessionId, { id = "", ...target }) => service.console.previewAction(context(), sessionId, id, target),
  ({ title, button, isDangerous, back, fields, effects, needsReason }, { id, ...target }) => {
    const { reason, ...typed } = currentFrame().flash.typed ?? {};
    const url = withQuery("/console/act", { ...target, action: id });
    const cancel = (
      <a className="button" href={back}>
        Cancel
      </a>
    );
    return (
      <Screen title={title}>
        <div className="stack narrow">
          {fields && (
            <form className="card padded stack" method="post" action={`${url}#preview`}>
              {fields.map((field) => (
                <Input key={field.name} {...field} value={typed[field.name] ?? field.value} />
              ))}
              <div className="row">
                <button type="submit" className={effects ? "button" : "button primary"}>
                  Preview
                </button>
                {!effects && cancel}
              </div>
            </form>
          )}
          {effects && (
            <Card id="preview" title="What this will change">
              <form className="padded stack" method="post" action={url}>
                <ul className="points">
                  {effects.map((effect) => (
                    <li key={effect}>{effect}</li>
                  ))}
                </ul>
                <Hidden values={{ ...typed, form: crypto.randomUUID() }} />
                {needsReason && (
                  <Input
                    name="reason"
                    label="Reason"
                    hint="Kept in the audit trail for good. Give a case number rather than a name."
                    value={reason}
                  />
                )}
                <div className="row">
                  <button type="submit" className={`button ${isDangerous ? "danger" : "primary"}`}>
                    {button}
                  </button>
                  {cancel}
                </div>
              </form>
            </Card>
          )}
        </div>
      </Screen>
    );
  },
);

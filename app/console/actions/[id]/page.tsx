import type { ReactNode } from "react";
import { withQuery } from "@/app/_lib/query.ts";
import { context, service } from "@/app/_lib/service.ts";
import { Hidden, Input } from "@/app/console/_components/fields.tsx";
import { Card, Facts, Lines } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { currentFrame } from "@/app/console/_lib/frame.ts";
import { guardedPage } from "@/app/console/_lib/page.tsx";
import type { Field } from "@/src/console/actions/action.ts";

function chosen({ options }: Field, value = ""): ReactNode {
  const text = options?.find(([choice]) => choice === value)?.[1] ?? value.trim();
  return text ? <Lines lines={text.split(/[\r\n]+/)} /> : "Left blank";
}

/** A preview shows its fields as fixed text, so that what is done is always what is on the screen. */
export default guardedPage(
  (sessionId, { id = "", ...target }) => service.console.previewAction(context(), sessionId, id, target),
  ({ title, button, isDangerous, back, fields, effects, seen, needsReason }, { id, ...target }) => {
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
          {fields && !effects && (
            <form className="card padded stack" method="post" action={url}>
              {fields.map((field) => (
                <Input key={field.name} {...field} value={typed[field.name] ?? field.value} />
              ))}
              <div className="row">
                <button type="submit" className="button primary">
                  Preview
                </button>
                {cancel}
              </div>
            </form>
          )}
          {fields && effects && (
            <Card
              id="chosen"
              title="What you chose"
              aside={
                <form method="post" action={url}>
                  <Hidden values={{ ...typed, edit: "yes" }} />
                  <button type="submit" className="button">
                    Change
                  </button>
                </form>
              }
            >
              <Facts facts={fields.map((field) => [field.label, chosen(field, typed[field.name])])} />
            </Card>
          )}
          {effects && (
            <Card id="preview" title="What this will change">
              <form className="padded stack" method="post" action={url}>
                <ul className="points">
                  {effects.map((effect, index) => (
                    <li key={index}>{effect}</li>
                  ))}
                </ul>
                <Hidden values={{ ...typed, seen, form: crypto.randomUUID() }} />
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

import { Fragment, type ReactNode } from "react";
import { faultIn } from "@/app/_components/banners.tsx";
import { CodeStep } from "@/app/_components/code-step.tsx";
import { Button, Field, Form, type Look } from "@/app/_components/forms.tsx";
import { CeremonyButton } from "@/app/_components/passkey-button.tsx";
import { WithPasskeys } from "@/app/_components/passkey-support.tsx";
import { type ButtonName, isFormButton, steps } from "@/src/reidentification/journey/steps.ts";
import type { OpenView } from "@/src/reidentification/journey/view.ts";
import { type BrowserText, browserText } from "@/src/text/browser.ts";
import { fill } from "@/src/text/fill.ts";
import type { Language, Problem } from "@/src/text/index.ts";
import { HomeChoice } from "./homes.tsx";

export type StepProps = {
  view: Omit<OpenView, "terms" | "earlier" | "lastsUntil" | "minutesLeft">;
  language: Language;
  problem: Problem | undefined;
  terms: ReactNode;
  /** What every form and ceremony sends. */
  fields: Record<string, string>;
  urls: { submit: string; ceremony: string; page: string };
};

/** `look` is primary for a step's first button. */
type Drawing = StepProps & { text: BrowserText; name: ButtonName; leadsTo: string; look: Look };

function target({ urls, fields }: Drawing, button: ButtonName): { action: string; fields: Record<string, string> } {
  return { action: urls.submit, fields: { ...fields, press: button } };
}

function plain(drawing: Drawing, label: string, look: Look = drawing.look, field?: ReactNode): ReactNode {
  return (
    <Form {...target(drawing, drawing.name)}>
      {field}
      <Button look={look}>{label}</Button>
    </Form>
  );
}

function numberField({ view, text, language, problem }: Drawing): ReactNode {
  if (!view.needsNumber) return null;
  return (
    <Field
      name="number"
      label={text.link.number}
      hint={fill(text.link.numberHint, view)}
      fault={faultIn("number", language, problem)}
      className="digits"
      inputMode="numeric"
      autoComplete="off"
    />
  );
}

function ceremony({ language, urls, fields, look }: Drawing) {
  return { language, endpoint: urls.ceremony, fields, look, sendsInputs: "#number, #homes :checked" };
}

function createButton(drawing: Drawing): ReactNode {
  const { view, terms, text } = drawing;
  const { buttons } = text;
  const offers = (name: ButtonName): boolean => view.buttons.some((button) => button.name === name);
  const besideConfirm = {
    label: terms ? buttons.agreeAndCreate : buttons.confirmAndCreate,
    hint: text.link.passkeyHint,
  };
  return (
    <CeremonyButton
      {...ceremony(drawing)}
      {...(offers("confirm") ? besideConfirm : { label: buttons.create })}
      ceremony="create"
      ifHeld={offers("keep") ? null : buttons.use}
    />
  );
}

function leaveButton(drawing: Drawing): ReactNode {
  const { view, text } = drawing;
  if (drawing.leadsTo !== "declined") return plain(drawing, text.buttons.anotherWay, "quiet");
  const hint = fill(text.link.declineHint, view) + (view.hasReturnUrl ? ` ${text.link.declineGoesBack}` : "");
  return (
    <div className="divided">
      <p id="decline-hint" className="note">
        {hint}
      </p>
      <Form {...target(drawing, "leave")}>
        <Button look="secondary" describedBy="decline-hint">
          {text.buttons.decline}
        </Button>
      </Form>
    </div>
  );
}

const controls: Record<ButtonName, (drawing: Drawing) => ReactNode> = {
  confirm: (d) =>
    plain(
      d,
      d.terms ? d.text.buttons.confirmAndAgree : d.text.buttons.confirm,
      d.look,
      <>
        <HomeChoice {...d} />
        {numberField(d)}
      </>,
    ),
  // The passkey has just been shown, so the device is not asked again.
  keep: (d) => plain(d, d.text.buttons.use),
  "use-passkey": (d) => <CeremonyButton {...ceremony(d)} ceremony="get" label={d.text.buttons.use} />,
  "create-passkey": createButton,
  "send-code": (d) => (
    <>
      <p>{fill(d.text.code.willGoTo, { email: d.view.codeAddress })}</p>
      {plain(d, d.text.code.send)}
    </>
  ),
  "check-code": (d) => (
    <CodeStep
      language={d.language}
      problem={d.problem}
      check={target(d, "check-code")}
      resend={target(d, "resend-code")}
    />
  ),
  "resend-code": () => null,
  // It looks just like the button above it, so that neither agreeing nor refusing is pressed on the customer.
  refuse: (d) => plain(d, d.text.buttons.refuse, d.view.buttons[1]?.name === "refuse" ? "primary" : "secondary"),
  leave: leaveButton,
};

const isWayOut = (name: ButtonName): boolean => name === "refuse" || name === "leave";

/** The step's buttons, in the table's order. Those that this browser could not follow through are held back. */
export function Controls(props: StepProps): ReactNode {
  const { view, language } = props;
  const text = browserText[language];
  const { needsPasskeys } = steps[view.step];
  const drawn = view.buttons.map(({ name, leadsTo }, index) => {
    const isFirst = index === 0;
    const control = controls[name]({ ...props, text, name, leadsTo, look: isFirst ? "primary" : "secondary" });
    const node =
      needsPasskeys || isFormButton(name) ? (
        <Fragment key={name}>{control}</Fragment>
      ) : (
        <WithPasskeys key={name} language={language} advice={isFirst ? text.passkey.openElsewhere : undefined}>
          {control}
        </WithPasskeys>
      );
    return { name, node };
  });
  if (!needsPasskeys) return drawn.map(({ node }) => node);
  return (
    <>
      <WithPasskeys language={language} advice={text.passkey.openElsewhere} warnOfNoLock>
        {drawn.filter(({ name }) => !isWayOut(name)).map(({ node }) => node)}
      </WithPasskeys>
      {drawn.filter(({ name }) => isWayOut(name)).map(({ node }) => node)}
    </>
  );
}

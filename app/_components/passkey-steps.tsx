import type { ReactNode } from "react";
import { fill } from "../../src/text/index.ts";
import { faultIn } from "./banners.tsx";
import { Button, CodeField, Form, type Look } from "./forms.tsx";
import type { Journey, Step } from "./journey-frame.tsx";
import { PasskeyButton } from "./passkey-button.tsx";

export function Press({
  journey,
  press,
  look,
  children,
}: {
  journey: Journey;
  press: string;
  look: Look;
  children: string;
}): ReactNode {
  return (
    <Form action={journey.pressUrl} fields={{ ...journey.fields, press }}>
      <Button look={look}>{children}</Button>
    </Form>
  );
}

type PasskeyProps = { journey: Journey; ceremony: "get" | "create"; look: Look; noticeOnly?: boolean };

export function JourneyPasskey({ journey, ceremony, look, noticeOnly }: PasskeyProps): ReactNode {
  const { use, create, unsupported, needsScript } = journey.text.passkey;
  return (
    <PasskeyButton
      language={journey.language}
      ceremony={ceremony}
      endpoint={journey.ceremonyUrl}
      fields={journey.fields}
      label={ceremony === "get" ? use : create}
      useInstead={use}
      look={look}
      unsupported={unsupported}
      needsScript={needsScript}
      noticeOnly={noticeOnly}
    />
  );
}

export function AnotherWay({ journey }: { journey: Journey }): ReactNode {
  return (
    <Press journey={journey} press="leave" look="quiet">
      {journey.text.passkey.anotherWay}
    </Press>
  );
}

export function OfferCode({ journey, look }: { journey: Journey; look: Look }): ReactNode {
  const { view, text } = journey;
  if (!view.codeCanGoTo) return null;
  return (
    <>
      <p>{fill(text.code.willGoTo, { email: view.codeCanGoTo })}</p>
      <Press journey={journey} press="send-code" look={look}>
        {text.code.send}
      </Press>
    </>
  );
}

export function codeStep(journey: Journey, email: string): Step {
  const { view, text, language, problem } = journey;
  const controls = (
    <>
      <Form action={journey.pressUrl} fields={{ ...journey.fields, press: "check-code" }}>
        <CodeField text={text.code} fault={faultIn("code", language, problem)} />
        <Button>{text.code.submit}</Button>
      </Form>
      <p className="note">{text.code.again}</p>
      <Press journey={journey} press="resend-code" look="secondary">
        {text.code.send}
      </Press>
      {view.hasPasskey && (
        <PasskeyButton
          language={language}
          ceremony="get"
          endpoint={journey.ceremonyUrl}
          fields={journey.fields}
          label={text.passkey.use}
          look="secondary"
        />
      )}
      <AnotherWay journey={journey} />
    </>
  );
  return { heading: text.code.heading, intro: text.code.sentTo, email, controls };
}

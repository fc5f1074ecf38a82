import type { ReactNode } from "react";
import { type Journey, journeyPage, type Step } from "../../_components/journey-page.tsx";
import { AnotherWay, codeStep, JourneyPasskey, OfferCode } from "../../_components/passkey-steps.tsx";
import type { PageProps } from "../../_lib/visit.ts";

function createStep(journey: Journey): Step {
  const controls = (
    <>
      <JourneyPasskey journey={journey} ceremony="create" look="primary" />
      <AnotherWay journey={journey} />
    </>
  );
  return { heading: journey.text.passkey.createHeading, intro: journey.text.passkey.createIntro, controls };
}

function proofStep(journey: Journey): Step {
  const { view, text } = journey;
  const controls = (
    <>
      <JourneyPasskey
        journey={journey}
        ceremony="get"
        look={view.codeCanGoTo ? "secondary" : "primary"}
        noticeOnly={!view.hasPasskey}
      />
      <OfferCode journey={journey} look="primary" />
      <AnotherWay journey={journey} />
    </>
  );
  return { heading: text.passkey.proveHeading, intro: text.passkey.proveIntro, controls };
}

function stepOf(journey: Journey): Step {
  if (journey.view.mayEnrol) return createStep(journey);
  return journey.view.codeSentTo ? codeStep(journey, journey.view.codeSentTo) : proofStep(journey);
}

export default function RegisterPage(props: PageProps): Promise<ReactNode> {
  return journeyPage("passkey-register", props, stepOf);
}

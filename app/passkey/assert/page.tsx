import type { ReactNode } from "react";
import { type Journey, journeyPage, type Step } from "../../_components/journey-page.tsx";
import { AnotherWay, codeStep, JourneyPasskey, OfferCode } from "../../_components/passkey-steps.tsx";
import type { PageProps } from "../../_lib/visit.ts";

function stepOf(journey: Journey): Step {
  const { view, text } = journey;
  if (view.codeSentTo) return codeStep(journey, view.codeSentTo);
  const controls = (
    <>
      <JourneyPasskey journey={journey} ceremony="get" look="primary" />
      <OfferCode journey={journey} look="secondary" />
      <AnotherWay journey={journey} />
    </>
  );
  return { heading: text.passkey.assertHeading, intro: text.passkey.assertIntro, controls };
}

export default function AssertPage(props: PageProps): Promise<ReactNode> {
  return journeyPage("passkey-assert", props, stepOf);
}

import type { ReactNode } from "react";
import { journeyPage } from "../../_components/journey-page.tsx";
import type { PageProps } from "../../_lib/visit.ts";
import { AssertSteps } from "./steps.tsx";

export default function AssertPage(props: PageProps): Promise<ReactNode> {
  return journeyPage("passkey-assert", props, AssertSteps);
}

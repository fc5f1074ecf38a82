import { journeyPage } from "@/app/_components/journey-page.tsx";
import { AssertSteps } from "./steps.tsx";

export default journeyPage(AssertSteps);

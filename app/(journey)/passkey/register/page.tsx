import { journeyPage } from "@/app/_components/journey-page.tsx";
import { RegisterSteps } from "./steps.tsx";

export default journeyPage(RegisterSteps);

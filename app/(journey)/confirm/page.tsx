import { journeyPage } from "@/app/_components/journey-page.tsx";
import { Landing } from "./landing.tsx";

export default journeyPage(Landing);

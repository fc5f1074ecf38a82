import type { ReactNode } from "react";
import { aboutPage } from "@/app/_components/about-page.tsx";

export default function PrivacyPage(): ReactNode {
  return aboutPage("privacy");
}

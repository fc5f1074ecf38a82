import type { ReactNode } from "react";
import { aboutPage } from "./_components/about-page.tsx";

export default function HomePage(): Promise<ReactNode> {
  return aboutPage("home");
}

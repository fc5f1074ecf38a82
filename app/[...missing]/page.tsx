import type { ReactNode } from "react";
import { Failure } from "../_components/failure.tsx";
import { currentVisit } from "../_lib/visit.ts";

export default async function MissingPage(): Promise<ReactNode> {
  return <Failure visit={await currentVisit()} failure="notFound" status={404} />;
}

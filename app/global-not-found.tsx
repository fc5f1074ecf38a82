import { connection } from "next/server";
import type { ReactNode } from "react";
import { Document } from "./_components/document.tsx";
import { Failure } from "./_components/failure.tsx";
import { currentLanguage } from "./_lib/language.ts";

/** For a path that no group serves. Each group has a root layout of its own, so there is none to share. */
export default async function GlobalNotFound(): Promise<ReactNode> {
  await connection();
  return (
    <Document language={currentLanguage()}>
      <Failure failure="notFound" />
    </Document>
  );
}

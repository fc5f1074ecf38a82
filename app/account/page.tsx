import type { ReactNode } from "react";
import { asProblem, catalogues, fill } from "../../src/text/index.ts";
import { DoneBanner, ProblemBanner } from "../_components/banners.tsx";
import { Failure } from "../_components/failure.tsx";
import { Button, Form } from "../_components/forms.tsx";
import { Shell } from "../_components/shell.tsx";
import { sessionIdOf } from "../_lib/auth.ts";
import { currentVisit, endpoint, type PageProps, queryOf } from "../_lib/visit.ts";
import { doneMessage } from "./_parts/done.ts";
import { Meter } from "./_parts/meter.tsx";
import { SignIn } from "./_parts/sign-in.tsx";

export default async function AccountPage(props: PageProps): Promise<ReactNode> {
  const [visit, query] = [await currentVisit(), await queryOf(props)];
  const result = await visit.call("overview", await sessionIdOf(visit));
  if (!result.ok) return <Failure visit={visit} failure="unavailable" status={result.status} />;
  if (!result.value) return <SignIn visit={visit} query={query} />;

  const { email, meters } = result.value;
  const language = visit.language();
  const text = catalogues[language].account;
  // The second press of a double-clicked "Continue" finds its code used, and the customer signed in all the same.
  const problem = query.step ? undefined : asProblem(query.problem);
  return (
    <Shell site={visit.site} language={language} title={text.heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <DoneBanner>{doneMessage(language, query.done)}</DoneBanner>
      <h1>{text.heading}</h1>
      <p>{email ? fill(text.signedInAs, { email }) : text.signedInByPasskey}</p>
      {meters.length === 0 && <p>{text.nothingHeld}</p>}
      {meters.map((meter) => (
        <Meter key={meter.mpxn} visit={visit} meter={meter} />
      ))}
      <div className="divided">
        <Form action="/account/download" method="get">
          <Button look="secondary">{text.download}</Button>
        </Form>
        <Form action={endpoint(visit, "/account/press")} fields={{ press: "sign-out" }}>
          <Button look="secondary">{text.signOut}</Button>
        </Form>
        <p className="note">{text.lasts}</p>
      </div>
    </Shell>
  );
}

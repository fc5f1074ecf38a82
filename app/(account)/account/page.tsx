import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { DoneBanner, ProblemBanner } from "@/app/_components/banners.tsx";
import { Button, Form } from "@/app/_components/forms.tsx";
import { AwaitedLetters } from "@/app/_components/letters.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { ensureBrowserId } from "@/app/_lib/cookies.ts";
import { currentLanguage } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { service, site } from "@/app/_lib/service.ts";
import type { Overview } from "@/src/account/overview.ts";
import { catalogues, fill, type Language, type Problem } from "@/src/text/index.ts";
import { pathFor, takeHeldCode } from "../_lib/letters.ts";
import { currentSessionId } from "../_lib/session.ts";
import { wordsFor } from "../_lib/words.ts";
import { YourAddress } from "./_parts/address.tsx";
import { Attention } from "./_parts/attention.tsx";
import { Submit } from "./_parts/buttons.tsx";
import { CampaignMail } from "./_parts/campaign-mail.tsx";
import { AddAHome, Homes } from "./_parts/homes.tsx";
import { MeterIndex } from "./_parts/meter.tsx";
import { Pager } from "./_parts/pager.tsx";
import { Passkeys } from "./_parts/passkeys.tsx";
import { Requests } from "./_parts/requests.tsx";
import { SignIn } from "./_parts/sign-in.tsx";

/** The rest are about signing in or out, and come from an old page in the browser's history. */
const problemsWhenSignedIn: Problem[] = ["gone", "claim-failed", "codes-paused", "too-many-emails"];

function Claim({ language, claim }: { language: Language; claim: NonNullable<Overview["claim"]> }): ReactNode {
  const { account, code } = catalogues[language];
  return (
    <section className="panel item">
      <p>{fill(claim.email ? account.claim.intro : account.claim.noAddress, claim)}</p>
      {claim.email && <Submit press="send-claim-code">{code.send}</Submit>}
    </section>
  );
}

export default page(async ({ ctx, query }) => {
  ensureBrowserId();
  const overview = await service.account.overview(ctx, await currentSessionId(), Number(query.page));
  if (!overview) return <SignIn query={query} />;

  const code = takeHeldCode();
  if (code !== undefined && overview.letters)
    return redirect(site().origin + pathFor({}, "/account/letter", { code: code || undefined }));

  const { email, claim, meters, requests } = overview;
  const language = currentLanguage();
  const text = catalogues[language].account;
  const problem = query.step ? undefined : problemsWhenSignedIn.find((each) => each === query.problem);
  const isProved = query.proved !== undefined && meters.some(({ proof }) => proof);
  const proved = catalogues[language].letters[query.proved === "late" ? "provedLate" : "proved"];
  const done = isProved ? proved : wordsFor(text.done, query.done);
  return (
    <Titled language={language} title={text.heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <DoneBanner>{done && fill(done, site())}</DoneBanner>
      <h1>{text.heading}</h1>
      {email && <p className="note">{fill(text.signedInAs, { email })}</p>}
      <YourAddress language={language} query={query} />
      {claim && <Claim language={language} claim={claim} />}
      <Attention language={language} meters={meters} />
      <AwaitedLetters language={language} awaited={overview.letters ?? []} />
      {meters.length === 0 && <p>{text.nothingHeld}</p>}
      {(meters.length > 2 || overview.pages > 1) && <MeterIndex language={language} overview={overview} />}
      <Homes language={language} overview={overview} />
      <Pager language={language} path="/account" place={overview} />
      <AddAHome language={language} overview={overview} />
      <Passkeys language={language} overview={overview} />
      <section className="divided">
        <h2 id="requests">{text.requests.heading}</h2>
        <Requests language={language} items={requests.items} />
        {requests.pages > 1 && <a href="/account/requests">{fill(text.requests.all, { count: requests.total })}</a>}
      </section>
      <CampaignMail language={language} query={query} />
      <section className="divided">
        <h2 id="data">{text.yourData}</h2>
        <Form action="/account/download" method="get">
          <Button look="quiet">{text.download}</Button>
        </Form>
        <Submit press="sign-out" look="secondary">
          {text.signOut}
        </Submit>
        <Submit press="sign-out-everywhere" look="quiet">
          {text.signOutEverywhere}
        </Submit>
        {overview.passkeys.some(({ removal }) => removal === "shut-out") && (
          <p className="note">{text.notEverywhere}</p>
        )}
        <p className="note">{text.lasts}</p>
      </section>
    </Titled>
  );
});

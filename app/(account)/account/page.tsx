import { DoneBanner, ProblemBanner } from "@/app/_components/banners.tsx";
import { Button, Form } from "@/app/_components/forms.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { ensureBrowserId } from "@/app/_lib/cookies.ts";
import { currentLanguage, formAction } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { service } from "@/app/_lib/service.ts";
import { currentSessionId } from "@/app/(account)/_lib/session.ts";
import { asProblem, catalogues, fill } from "@/src/text/index.ts";
import { doneMessage } from "./_parts/done.ts";
import { Meter } from "./_parts/meter.tsx";
import { SignIn } from "./_parts/sign-in.tsx";

export default page(async ({ ctx, query }) => {
  await ensureBrowserId();
  const overview = await service.account.overview(ctx, await currentSessionId());
  if (!overview) return <SignIn query={query} />;

  const { email, meters } = overview;
  const language = await currentLanguage();
  const text = catalogues[language].account;
  // The second press of a double-clicked "Continue" finds its code used, and the customer signed in all the same.
  const problem = query.step ? undefined : asProblem(query.problem);
  return (
    <Titled language={language} title={text.heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <DoneBanner>{doneMessage(language, query.done)}</DoneBanner>
      <h1>{text.heading}</h1>
      <p>{email ? fill(text.signedInAs, { email }) : text.signedInByPasskey}</p>
      {meters.length === 0 && <p>{text.nothingHeld}</p>}
      {meters.map((meter) => (
        <Meter key={meter.mpxn} meter={meter} />
      ))}
      <div className="divided">
        <Form action="/account/download" method="get">
          <Button look="secondary">{text.download}</Button>
        </Form>
        <Form action={await formAction("/account/press")} fields={{ press: "sign-out" }}>
          <Button look="secondary">{text.signOut}</Button>
        </Form>
        <p className="note">{text.lasts}</p>
      </div>
    </Titled>
  );
});

import type { ReactNode } from "react";
import { DoneBanner } from "@/app/_components/banners.tsx";
import { Button, Form } from "@/app/_components/forms.tsx";
import { formAction } from "@/app/_lib/language.ts";
import type { Query } from "@/app/_lib/query.ts";
import { context, service } from "@/app/_lib/service.ts";
import { catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";
import { currentSessionId } from "../../_lib/session.ts";
import { wordsFor } from "../../_lib/words.ts";

export function addressForm(press: string, fields: Query = {}): { action: string; fields: Query } {
  const action = formAction("/account/address/press");
  return { action, fields: { ...fields, press, form: crypto.randomUUID() } };
}

type Change = { from: string; to: string; dueAt: Date };

/** With `token` it is a mailed link's, and otherwise the account's. */
export function StopChange(props: { language: Language; change: Change; token?: string }): ReactNode {
  const { language, change, token } = props;
  const text = catalogues[language].address;
  const date = formatDate(language, change.dueAt, true);
  return (
    <>
      <p>{fill(text.waiting, { from: change.from, to: change.to, date })}</p>
      <p>{text.stopHint}</p>
      <Form {...(token ? addressForm("stop-linked", { token }) : addressForm("stop"))}>
        <Button look={token ? "primary" : "secondary"}>{text.stop}</Button>
      </Form>
    </>
  );
}

/** For the top of the account: a change that is waiting, or else the way to ask for one. */
export async function YourAddress({ language, query }: { language: Language; query: Query }): Promise<ReactNode> {
  const view = await service.account.addressView(context(), await currentSessionId());
  const text = catalogues[language].address;
  if (view?.waiting && view.email)
    return (
      <section className="panel item">
        <h2>{text.waitingHeading}</h2>
        <StopChange language={language} change={{ ...view.waiting, from: view.email }} />
      </section>
    );
  return (
    <>
      <DoneBanner>{view?.email ? wordsFor(text.done, query.address) : undefined}</DoneBanner>
      <p>
        <a href="/account/address">{text.change}</a>
      </p>
    </>
  );
}

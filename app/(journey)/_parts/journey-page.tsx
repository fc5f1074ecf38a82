import { Failure } from "@/app/_components/failure.tsx";
import { currentLanguage, formAction, linkIn } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { service } from "@/app/_lib/service.ts";
import { randomBuffer } from "@/src/platform/ids.ts";
import { asProblem, catalogues, fill, formatDate, formatDuration } from "@/src/text/index.ts";
import { currentJourney, destinationOf, fieldsOf } from "./browser.ts";
import { Ending } from "./ending.tsx";
import { HOME_FIELD } from "./homes.tsx";
import { LetterOffers } from "./letter-offers.tsx";
import { OpenStep } from "./open-step.tsx";
import { Terms } from "./terms.tsx";

/** The page of every method. It draws whichever step or ending the request is at. */
export const journeyPage = page(async ({ ctx, query }) => {
  const { browser, view } = await currentJourney();
  if (view.step === "unknown") return <Failure failure="unknown" status={404} />;
  const language = currentLanguage(view.language);
  if (view.step === "ended")
    return <Ending view={view} language={language} accountUrl={linkIn(language, "/account")} />;

  // Dates are put into words here, since not every browser can do that in Welsh.
  const { terms, earlier, lastsUntil, minutesLeft, ...rest } = view;
  const { request } = catalogues[language];
  const deadline = lastsUntil
    ? fill(request.lastsUntil, { date: formatDate(language, lastsUntil, true) })
    : fill(request.timeLeft, { duration: formatDuration(language, minutesLeft * 60) });
  const home = view.homes?.length === 1 ? view.homes[0] : undefined;
  const offers = view.homes && (await service.account.offersAtLink(ctx, browser.secret));
  const hasHome = view.homes?.length !== 0;
  return (
    <OpenStep
      view={rest}
      language={language}
      problem={asProblem(query.problem)}
      resent={query.resent !== undefined}
      done={offers && hasHome && query.proved !== undefined ? catalogues[language].letters.proved : undefined}
      letters={offers && <LetterOffers language={language} token={browser.secret} offers={offers} hasHome={hasHome} />}
      deadline={deadline}
      isUnhurried={lastsUntil !== null}
      terms={
        terms && (
          <Terms
            company={view.company}
            meters={view.meters}
            home={home}
            earlier={earlier}
            terms={terms}
            language={language}
          />
        )
      }
      fields={{
        ...fieldsOf(browser),
        ...(home && { [HOME_FIELD + home.key]: "on" }),
        form: randomBuffer(12).toString("hex"),
        shown: language,
      }}
      urls={{
        submit: formAction("/press"),
        ceremony: formAction("/ceremony"),
        page: view.delivery || view.homes ? destinationOf(browser, {}) : "",
      }}
    />
  );
});

import { LetterButton } from "@/app/_components/letters.tsx";
import { service } from "@/app/_lib/service.ts";
import { catalogues, fill, formatDate } from "@/src/text/index.ts";
import { homeTitle } from "../../_lib/words.ts";
import { letterPage } from "../_parts/letter-page.tsx";

export default letterPage(async ({ ctx, language, asker, visitor }) => {
  const [letter] = await service.account.awaitedLetters(ctx, asker);
  if (!letter) return undefined;
  const text = catalogues[language].letters.posted;
  const { request } = asker;
  const body = (
    <>
      <p className="panel">
        <strong>{homeTitle(language, letter)}</strong>
      </p>
      <ol className="next-steps">
        {text.steps.map((step) => (
          <li key={step}>{step}</li>
        ))}
      </ol>
      {request && <p>{fill(text.request, { ...request, date: formatDate(language, request.expiresAt, true) })}</p>}
      {request?.needsNumber && (
        <p>
          <strong>{fill(text.keepNumber, request)}</strong>
        </p>
      )}
      <p>{text.late}</p>
      <LetterButton language={language} to="have" fields={visitor.link ? { token: visitor.link } : {}} />
    </>
  );
  return { heading: text.heading, body };
});

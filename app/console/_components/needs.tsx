import type { ReactNode } from "react";
import type { PageData } from "@/src/console/gate.ts";
import { may } from "../_lib/frame.ts";
import { count } from "../_lib/words.ts";
import { When } from "./parts.tsx";

type Props = Pick<PageData<"/console">, "needs" | "company">;

/** Each shows only while it is so, the most urgent first. */
export function Needs({ needs: { relays, held, letters, lettersSince }, company }: Props): ReactNode {
  const waiting = letters === 1 ? "1 letter is waiting" : `${count(letters)} letters are waiting`;
  const whose = company ? "Campaign mail" : `The campaign mail of ${held === 1 ? "1 company" : `${held} companies`}`;
  return (
    <>
      {relays.map(({ name, since, answer }) => (
        <div key={name} className="banner bad">
          <p>
            <b>{name === "main" ? "Mail" : "Campaign mail"} is backing off</b>, since <When at={since} />. It starts
            again by itself once the relay takes a mail. Its last answer:
          </p>
          <code>{answer}</code>
        </div>
      ))}
      {held > 0 && (
        <div className="banner warn">
          <p>
            <a href="/console/bounces">{`${whose} is held`}</a>, because too much of it bounced. An operator can release
            it.
          </p>
        </div>
      )}
      {letters > 0 && (
        <div className="banner info">
          <p>
            {may("/console/letters") ? <a href="/console/letters">{waiting}</a> : waiting} for an operator to print,
            since <When at={lettersSince} />.
          </p>
        </div>
      )}
    </>
  );
}

import { type ReactNode, useEffect, useState } from "react";
import { withQuery } from "@/app/_lib/query.ts";
import type { Delivery } from "@/src/reidentification/journey/view.ts";
import { browserText } from "@/src/text/browser.ts";
import { fill } from "@/src/text/fill.ts";
import type { StepProps } from "./controls.tsx";

type Props = StepProps & { initial: Delivery; resent: boolean };

const isSettled = (delivery: Delivery | null): boolean => delivery !== "sending" && delivery !== "held";

/** Says what has become of the code's mail, and keeps asking until that is settled. */
export function DeliveryStatus({ view, language, fields, urls, initial, resent }: Props): ReactNode {
  const [delivery, setDelivery] = useState(initial);
  const url = withQuery("/delivery", fields);
  useEffect(() => {
    if (isSettled(initial)) return;
    let timer: ReturnType<typeof setTimeout>;
    async function ask(wait: number): Promise<void> {
      const reply: { delivery: Delivery | null } | undefined = await fetch(url)
        .then((response) => response.json())
        .catch(() => undefined);
      if (reply?.delivery) setDelivery(reply.delivery);
      if (!reply || !isSettled(reply.delivery)) timer = setTimeout(ask, wait, Math.min(wait * 1.5, 3000));
    }
    timer = setTimeout(ask, 200, 500);
    return () => clearTimeout(timer);
  }, [initial, url]);

  const { code } = browserText[language];
  const isTrouble = delivery === "held" || delivery === "failed";
  const look = delivery === "failed" ? "banner problem" : isTrouble || resent ? "banner" : undefined;
  return (
    <>
      <div role="status" className={look}>
        <p>
          {fill(code.delivery[delivery], { email: view.codeAddress }) + (resent && !isTrouble ? ` ${code.resent}` : "")}
        </p>
      </div>
      {!isSettled(delivery) && (
        <p className="without-script">
          <a href={urls.page}>{code.checkDelivery}</a>
        </p>
      )}
    </>
  );
}

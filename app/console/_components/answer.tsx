import type { ReactNode } from "react";
import type { Answer } from "@/src/console/answers/causes.ts";

/** What support says to a caller: the cause, and then what will put it right. */
export function Why({ answer: { tone, why, cure }, lead }: { answer: Answer; lead?: ReactNode }): ReactNode {
  return (
    <div className={`banner answer ${tone}`}>
      {lead && <p className="soft">{lead}</p>}
      <p>
        <b>{why}</b>
      </p>
      {cure && <p>{cure}</p>}
    </div>
  );
}

import { cache } from "react";
import type { Frame } from "@/src/console/gate.ts";

/** Server components have no context. React keeps one of these for each page that it draws. */
const slot = cache((): { frame?: Frame } => ({}));

export function setFrame(frame: Frame): void {
  slot().frame = frame;
}

export function currentFrame(): Frame {
  const { frame } = slot();
  if (!frame) throw new Error("This component belongs inside a consolePage");
  return frame;
}

/** Only for leaving out links that would be refused. The service makes the check that counts. */
export function may(name: Frame["may"][number]): boolean {
  return currentFrame().may.includes(name);
}

export function isDesk(): boolean {
  return currentFrame().member.duid === null;
}

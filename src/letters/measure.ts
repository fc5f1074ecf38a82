import type { SqlContext } from "../platform/index.ts";
import { countWaiting } from "./store.ts";

export async function measureLetters(ctx: SqlContext): Promise<void> {
  const { letters, since } = await countWaiting(ctx);
  ctx.metrics.lettersWaiting.set(letters);
  ctx.metrics.lettersAge.set(since ? (ctx.clock.now().getTime() - since.getTime()) / 1000 : 0);
}

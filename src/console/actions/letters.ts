import { CODE_DAYS, MOST_IN_A_RUN, PDF_DAYS } from "../../letters/limits.ts";
import { takePrintRun } from "../../letters/print-runs.ts";
import { ApiError } from "../../platform/errors.ts";
import { type Action, counted } from "./action.ts";

export const print: Action = async (ctx, { staffId }) => ({
  title: "Print letters",
  button: "Print letters",
  back: "/console/letters",
  plan: async () => ({
    effects: [
      `Takes the letters that have waited longest, up to ${MOST_IN_A_RUN}, and makes a PDF of them.`,
      `Their codes work for ${CODE_DAYS} days from now, so post them today. You can download the PDF for ${PDF_DAYS} days.`,
    ],
    async perform() {
      const { letters } = await takePrintRun(ctx, staffId);
      if (letters === 0)
        throw new ApiError("CON001", "No letter is waiting, or today's limit has been reached. Try again tomorrow.");
      return { done: `${counted(letters, "letter")} taken. Download the PDF below, and print it.` };
    },
  }),
});

import { z } from "zod";
import { id } from "./fields.ts";

export const printRunReply = z.object({
  "print-run-id": id("run").nullable().meta({ description: "Null if no letter was taken." }),
  letters: z.int(),
});

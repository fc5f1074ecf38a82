import { z } from "zod";
import { MOST_ROWS } from "../route.ts";
import { address } from "./address.ts";
import { checkedLater, errorItem, mpxn } from "./fields.ts";

export const meterPoint = z
  .object({
    mpxn,
    address,
    uprn: z
      .union([z.string(), z.int()], { error: "must be a UPRN: up to 12 digits" })
      .transform((value) => String(value).trim().replace(/^0+/, ""))
      .refine((value) => /^\d{1,12}$/.test(value), "must be a UPRN: up to 12 digits")
      .nullish()
      .meta({ description: "A home is the meters that share a UPRN, or else an address." }),
    supplier: z
      .string()
      .regex(/^duid_[0-9a-f]{24}$/, "must be the supplier's DUID, exactly as we gave it")
      .nullish()
      .meta({ description: "The DUID of the company that supplies it." }),
  })
  .meta({ id: "MeterPoint" });

export const meterPointBatch = z.object({
  "meter-points": z.array(checkedLater(meterPoint)).max(MOST_ROWS).meta({ description: "A bad one is refused alone." }),
});

export const meterPointsReply = z.object({
  results: z.array(
    z.object({
      mpxn: z.string().nullable().meta({ description: "Null if the row has no meter number that can be read." }),
      result: z.enum(["created", "updated", "unchanged", "refused"]),
      errors: z.array(errorItem).optional(),
    }),
  ),
});

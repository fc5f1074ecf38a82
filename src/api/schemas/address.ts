import { z } from "zod";
import { optionalText, text } from "./fields.ts";

export const address = z
  .object({
    addressLine1: text(100),
    addressLine2: optionalText(100),
    townCity: text(100),
    county: optionalText(100),
    postcode: text(100),
  })
  .meta({ id: "Address" });

// The fields with which a start asks for consent.
import { z } from "zod";
import type { ConsentRequest } from "../../access/consent-request.ts";
import { consentBases } from "../../access/terms.ts";
import { describedAs, fieldsOf, id, mpxn, reference, rule } from "./fields.ts";
import { consent, consentNeeds, metadataFields, notice, processing, termsFields } from "./terms.ts";

const noReference = z
  .null({ error: "does not belong in a start, where the customer's confirmation takes its place. Leave it out" })
  .optional();

const requestedFields = z.object({
  ...termsFields,
  "record-metadata": z.object({ ...metadataFields, "identity-record-ref": noReference }),
  "reidentification-token": noReference,
  processing: processing.extend({ "legal-basis": z.enum(consentBases) }),
});

const requestedTerms = requestedFields.check(...consentNeeds);
// Its basis is always consent, so the document can plainly require what that needs.
describedAs.set(
  requestedTerms,
  requestedFields.extend({ notice, "access-event": termsFields["access-event"].extend({ consent }) }),
);

export const consentFields = {
  "access-record": requestedTerms.nullish().meta({
    description:
      "The body of `POST /v1/access-records` with neither reference, on a consent basis. The customer sees these terms, and confirming makes the access record.",
  }),
  "also-mpxns": z.array(mpxn).max(10).nullish().meta({
    description: "With `access-record`: more meters. A record is made at each where the same person is current.",
  }),
  renews: z.array(reference).max(50).nullish().meta({
    description:
      "With `access-record`: your active keys at those meters. Each is replaced in place if it is the same customer's. Without `expected-email`, the request goes to whoever confirmed them.",
  }),
};

export const consentRules = ["also-mpxns", "renews"].map((field) =>
  rule([field], "only works with access-record. Add the terms that the customer is to agree to", (body) => {
    return body["access-record"] != null || Object.keys(fieldsOf(body[field])).length === 0;
  }),
);

export function consentRequestOf(body: z.output<z.ZodObject<typeof consentFields>>): ConsentRequest | undefined {
  if (!body["access-record"]) return undefined;
  const { "reidentification-token": _token, ...terms } = body["access-record"];
  const { "identity-record-ref": _ir, ...metadata } = terms["record-metadata"];
  return {
    terms: { ...terms, "record-metadata": metadata },
    alsoMpxns: body["also-mpxns"] ?? [],
    renews: body.renews ?? [],
  };
}

export const occupancy = z
  .enum(["not-current", "disputed", "unsettled", "corroborated", "claimed"])
  .meta({ id: "Occupancy", description: "How sure we are that the customer lives at the meter." });

export const accessKeys = z
  .array(
    z.object({
      mpxn: z.string(),
      ak: id("ak"),
      fuel: z
        .enum(["electricity", "gas"])
        .nullable()
        .meta({ description: "Null if the number has the form of neither." }),
      occupancy: occupancy.nullable().meta({ description: "At that meter, when they agreed." }),
    }),
  )
  .meta({ description: "The access records that the customer's agreement made or renewed." });

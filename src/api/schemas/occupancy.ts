import { z } from "zod";
import { date, email, id, line, nextCursor, reference, rule, text, time, utcTime } from "./fields.ts";
import { importId } from "./identity-records.ts";

const reason = text(500).meta({ description: "For the audit trail. Stored encrypted." });
const dryRun = z.boolean().nullish().meta({ description: "Say what would change, and change nothing." });

export const dismissal = z.object({ reason });
export const erasure = z.object({ email, reason, "dry-run": dryRun });

const targets = ["ir", "duid", "source-reference"];

export const newVoid = z
  .object({
    reason,
    "dry-run": dryRun,
    ir: reference.nullish().meta({ description: "One record." }),
    duid: reference.nullish().meta({ description: "All of a company's records, unless narrowed." }),
    "import-id": importId.nullish().meta({ description: "With `duid`: only those of this import." }),
    "created-from": time
      .or(date.transform((day) => `${day}T00:00:00Z`))
      .nullish()
      .meta({ description: "With `duid`: only those made at or after this time, or this date in UTC." }),
    "source-reference": line(255).nullish().meta({ description: "One tenancy change." }),
  })
  .check(
    rule(
      ["ir"],
      "or duid or source-reference is required. Give exactly one of them",
      (body) => targets.filter((name) => body[name] != null).length === 1,
    ),
    ...["import-id", "created-from"].map((name) =>
      rule([name], "only narrows duid. Add duid, or leave it out", (body) => body[name] == null || body.duid != null),
    ),
  );

export const importUndoneReply = z.object({
  voided: z
    .int()
    .meta({ description: "How many records, or tenancy changes. Any that were void already are left out." }),
});

const voidState = z.enum(["running", "void", "taking-back", "taken-back"]);

export const voidReply = importUndoneReply.extend({
  vid: id("vid").nullable().meta({ description: "Null for a dry run." }),
  state: voidState.nullable().meta({ description: "`void`, unless it was taken back as it ran. Null for a dry run." }),
  meters: z.int().meta({ description: "At how many meters." }),
  restored: z.int().meta({ description: "How many other records become current again." }),
  "requests-ended": z.int().meta({
    description: "How many open requests end as `record-ended`. They stay ended if the void is taken back.",
  }),
});

export const voidsReply = z.object({
  voids: z.array(
    z.object({
      vid: id("vid"),
      state: voidState,
      target: z
        .object({
          ir: id("ir"),
          duid: z.string(),
          "import-id": z.string(),
          "created-from": utcTime,
          "source-reference": z.string(),
          "dispute-id": id("dis"),
          irs: z.array(id("ir")),
        })
        .partial()
        .meta({ description: "What it was asked to void. One that upheld a dispute has `dispute-id` and `irs`." }),
      actor: z
        .string()
        .meta({ description: "Who made it: `operator`, a staff id, or the DUID that undid its import." }),
      total: z.int().meta({ description: "How many records, or tenancy changes, it found to void." }),
      voided: z.int().meta({ description: "How many it has voided so far." }),
      "taken-back": z.int().meta({ description: "How many of those count again so far." }),
      "created-at": utcTime,
      "taken-back-at": utcTime.nullable(),
    }),
  ),
  ...nextCursor,
});

export const takenBackReply = z.object({
  vid: id("vid"),
  "taken-back": z.int().meta({ description: "How many records, or tenancy changes, count again." }),
});

export const disputesReply = z.object({
  disputes: z.array(
    z.object({
      "dispute-id": id("dis"),
      mpxn: z.string(),
      "opened-at": utcTime,
      kind: z.enum(["objection", "look"]).meta({ description: '`look` is a displaced person\'s "I still live here".' }),
      "raised-by-irs": z.array(id("ir")).meta({ description: "The records that name whoever raised it." }),
      "disputed-irs": z.array(id("ir")).meta({
        description:
          "The records at this meter that upholding it voids. A proof is voided at its home's other meters too.",
      }),
    }),
  ),
  ...nextCursor,
});

export const dismissedReply = z.object({ "dispute-id": id("dis") });

export const erasureReply = z.object({
  "erasure-id": id("era")
    .nullable()
    .meta({ description: "Null for a dry run, and for an address that we do not know." }),
  "records-erased": z.int(),
  "consents-withdrawn": z.int(),
});

export const erasuresReply = z.object({
  erasures: z.array(
    erasureReply.extend({
      "erasure-id": id("era"),
      state: z.enum(["running", "erased"]),
      meters: z.int().meta({ description: "At how many meters anything was theirs." }),
      "meters-left": z.int(),
      "created-at": utcTime,
    }),
  ),
  ...nextCursor,
});

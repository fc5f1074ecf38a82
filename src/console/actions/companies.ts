import { dataUserChange, newDataUser, secretRotation } from "../../api/schemas/data-users.ts";
import { validate } from "../../api/validation.ts";
import { changeDataUser, createDataUser, type DataUser, rotateSecret } from "../../data-users/accounts.ts";
import { scopeOf } from "../../operations/index.ts";
import { ApiError, addSeconds, type Context, DAY } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { companyOf, requireVisible } from "../../staff/permissions.ts";
import { oneOf, type Params } from "../params.ts";
import { type Action, counted, type Field } from "./action.ts";
import { planVoid } from "./records.ts";

async function requireCompany(ctx: Context, member: Member, asked: string | undefined): Promise<DataUser> {
  const duid = companyOf(member, asked) ?? "";
  return requireVisible(member, await ctx.db.models.dataUser.findUnique({ where: { duid } }));
}

function pageOf({ duid }: { duid: string }): string {
  return `/console/companies/${duid}`;
}

function returnUrlsField(company?: DataUser): Field {
  const hint = "One on each line. Customers can be sent back only to these, exactly as written.";
  return { name: "return-urls", label: "Return URLs", hint, multiline: true, value: company?.returnUrls.join("\n") };
}

function profileFields({ settings }: Context, company?: DataUser): Field[] {
  return [
    { name: "display-name", label: "Name", hint: "Customers see it in every mail.", value: company?.displayName },
    { name: "contact-url", label: "Contact URL", hint: "Optional.", value: company?.contactUrl ?? undefined },
    returnUrlsField(company),
    {
      name: "data-types-supported",
      label: "Data types supported",
      hint: "Optional. One on each line, such as HH-CONSUMPTION.",
      multiline: true,
      value: company?.dataTypesSupported.join("\n"),
    },
    {
      name: "requests-per-minute",
      label: "Requests a minute",
      hint: `Optional. Left blank, it has the usual limit of ${settings.requestsPerMinute.toLocaleString("en-GB")}. A provider's batch of checks counts as one for each 100.`,
      value: company?.requestsPerMinute?.toString(),
    },
  ];
}

function asBody(typed: Params): object {
  const lines = (name: string): string[] => [...new Set(typed[name]?.match(/\S+/g))];
  // As the console prints it, with commas. Anything else is left for the schema to refuse.
  const limit = typed["requests-per-minute"];
  return {
    ...typed,
    "return-urls": lines("return-urls"),
    "data-types-supported": lines("data-types-supported"),
    "requests-per-minute": limit && /^(\d+|\d{1,3}(,\d{3})+)$/.test(limit) ? Number(limit.replaceAll(",", "")) : limit,
  };
}

function profileIn(typed: Params) {
  const body = validate(newDataUser, asBody(typed));
  const profile = {
    displayName: body["display-name"],
    returnUrls: body["return-urls"],
    contactUrl: body["contact-url"] ?? null,
    requestsPerMinute: body["requests-per-minute"] ?? null,
    dataTypesSupported: body["data-types-supported"] ?? [],
  };
  return { profile, role: body.role ?? "data_user" };
}

function listChanges(name: string, before: string[], after: string[], onceRemoved = ""): string[] {
  return [
    ...after.filter((each) => !before.includes(each)).map((each) => `Adds the ${name} ${each}`),
    ...before.filter((each) => !after.includes(each)).map((each) => `Removes the ${name} ${each}${onceRemoved}`),
  ];
}

function urlChanges(before: string[], after: string[]): string[] {
  return listChanges("return URL", before, after, " (a start that names it will be refused)");
}

function limitChanges({ settings }: Context, before: number | null, after: number | null): string[] {
  const limit = counted(after ?? settings.requestsPerMinute, "request");
  return before === after ? [] : [`Gives it ${after ? "its own" : "the usual"} limit of ${limit} a minute`];
}

function requireSome(effects: string[]): string[] {
  if (effects.length > 0) return effects;
  throw new ApiError("VAL001", "That would change nothing. Edit a field, or cancel.");
}

export const admit: Action = async (ctx, { staffId }) => ({
  title: "Admit a company",
  button: "Admit company",
  back: "/console/companies",
  fields: [
    ...profileFields(ctx),
    {
      name: "role",
      label: "Role",
      options: [
        ["data_user", "Data User"],
        ["dcc", "DCC, which reports tenancy changes"],
        ["provider", "Data provider, which checks keys"],
      ],
    },
  ],
  async plan(typed) {
    const { profile, role } = profileIn(typed);
    const may = {
      data_user: "create records, and ask customers at any meter to confirm",
      dcc: "report tenancy changes, and fill the directory of meters",
      provider: "check access keys, and learn when their customers moved in",
    }[role];
    return {
      effects: [
        `${profile.displayName} will be able to ${may}.`,
        ...urlChanges([], profile.returnUrls),
        ...limitChanges(ctx, null, profile.requestsPerMinute),
        "Its secret is shown once, on the next page. Or invite its staff, who can make their own.",
      ],
      async perform() {
        const { duid, secret } = await createDataUser(ctx, { ...profile, role }, staffId);
        return { done: `${profile.displayName} is admitted.`, secrets: credentials(duid, secret) };
      },
    };
  },
});

function credentials(duid: string, secret: string): [string, string][] {
  return [
    ["DUID", duid],
    ["Secret", secret],
  ];
}

export const change: Action = async (ctx, member, target) => {
  const company = await requireCompany(ctx, member, target.company);
  return {
    title: `Change ${company.displayName}`,
    button: "Save changes",
    back: pageOf(company),
    fields: profileFields(ctx, company),
    async plan(typed) {
      const after = profileIn(typed).profile;
      const changed = (name: string, was: string | null, now: string | null): string[] => {
        if (now === was) return [];
        return [now ? `Changes the ${name} from ${was ?? "none"} to ${now}` : `Removes the ${name} ${was}`];
      };
      return {
        effects: requireSome([
          ...changed("name that customers see", company.displayName, after.displayName),
          ...changed("contact URL", company.contactUrl, after.contactUrl),
          ...urlChanges(company.returnUrls, after.returnUrls),
          ...listChanges("data type", company.dataTypesSupported, after.dataTypesSupported),
          ...limitChanges(ctx, company.requestsPerMinute, after.requestsPerMinute),
        ]),
        perform: () =>
          changeDataUser(ctx, company.duid, after, member.staffId).then(() => ({ done: "Changes saved." })),
      };
    },
  };
};

export const changeReturnUrls: Action = async (ctx, member, target) => {
  const company = await requireCompany(ctx, member, target.company);
  return {
    title: "Change return URLs",
    button: "Save return URLs",
    back: pageOf(company),
    fields: [returnUrlsField(company)],
    async plan(typed) {
      const returnUrls = validate(dataUserChange.pick({ "return-urls": true }), asBody(typed))["return-urls"] ?? [];
      return {
        effects: requireSome(urlChanges(company.returnUrls, returnUrls)),
        async perform() {
          await changeDataUser(ctx, company.duid, { returnUrls }, member.staffId);
          return { done: "Return URLs saved." };
        },
      };
    },
  };
};

export const rotate: Action = async (ctx, member, target) => {
  const company = await requireCompany(ctx, member, target.company);
  const periods: [string, string][] = [
    ["3600", "In an hour"],
    ["86400", "In a day"],
    ["0", "At once"],
  ];
  return {
    title: `Rotate the secret of ${company.displayName}`,
    button: "Rotate secret",
    isDangerous: true,
    back: pageOf(company),
    fields: [
      {
        name: "grace-seconds",
        label: "The old secret stops working",
        hint: "Leave time to deploy the new one, unless the old one has leaked.",
        options: periods,
      },
    ],
    async plan(typed) {
      const grace = validate(secretRotation, { "grace-seconds": Number(typed["grace-seconds"]) })["grace-seconds"] ?? 0;
      const when = periods.find(([seconds]) => Number(seconds) === grace)?.[1].toLowerCase() ?? `in ${grace} seconds`;
      const hasOlder = company.previousSecretUntil !== null && company.previousSecretUntil > ctx.clock.now();
      return {
        effects: [
          "A new secret works at once. It is shown once, on the next page.",
          `The present secret, and the bearer tokens got with it, stop working ${when}.`,
          ...(hasOlder ? ["The secret before that, which still works, stops at once."] : []),
        ],
        async perform() {
          const { duid, secret } = await rotateSecret(ctx, company.duid, grace, member.staffId);
          return {
            done: `The secret is rotated. The old one stops working ${when}.`,
            secrets: credentials(duid, secret),
          };
        },
      };
    },
  };
};

const VOID_DAYS = ["1", "7", "30"];

export const suspend: Action = async (ctx, member, target) => {
  const company = await requireCompany(ctx, member, target.company);
  const { duid, displayName } = company;
  const lastDays = (days: string): [string, string] => [days, `Those made in the last ${counted(Number(days), "day")}`];
  return {
    title: `Suspend ${displayName}`,
    button: "Suspend company",
    ifChanging: "If its records keep arriving, suspend it without voiding any, and void them afterwards.",
    isDangerous: true,
    back: pageOf(company),
    fields: [
      {
        name: "void-days",
        label: "Also void its recent records",
        hint: "Suspending alone leaves its records deciding who lives at each meter.",
        options: [["", "None"], ...VOID_DAYS.map(lastDays)],
      },
    ],
    async plan(typed) {
      const days = oneOf(VOID_DAYS, typed["void-days"]);
      const recent = days ? { duid, createdFrom: addSeconds(ctx.clock.now(), -Number(days) * DAY) } : undefined;
      const voiding = recent && (await planVoid(ctx, member, await scopeOf(ctx, recent)));
      const kept = recent
        ? "It made no records in that time that are not void already."
        : "Its records are left as they are.";
      return {
        effects: [
          "Its bearer tokens stop working within 5 seconds, and its staff can no longer use the console.",
          "Customers cannot confirm its open requests, and the check on its access records says not to release data.",
          ...(voiding?.effects ?? [kept]),
        ],
        digest: voiding?.digest,
        async perform(reason) {
          await changeDataUser(ctx, duid, { status: "suspended" }, member.staffId);
          const voided = await voiding?.perform(reason);
          return { ...voided, done: `${displayName} is suspended.${voided ? ` ${voided.done}` : ""}` };
        },
      };
    },
  };
};

export const restore: Action = async (ctx, member, target) => {
  const company = await requireCompany(ctx, member, target.company);
  return {
    title: `Make ${company.displayName} active`,
    button: "Make active",
    back: pageOf(company),
    plan: async () => ({
      effects: ["Its secret and its staff's passkeys work again.", "Any of its records that were voided stay void."],
      async perform() {
        await changeDataUser(ctx, company.duid, { status: "active" }, member.staffId);
        return { done: `${company.displayName} is active.` };
      },
    }),
  };
};

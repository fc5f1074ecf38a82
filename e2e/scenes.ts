import type { Page } from "@playwright/test";
import type { StepName } from "../src/reidentification/journey/steps.ts";
import type { EndedView } from "../src/reidentification/journey/view.ts";
import { accessBody } from "../test/support/api.ts";
import { SoftPasskey } from "../test/support/authenticator.ts";
import { httpCustomer } from "../test/support/http-customer.ts";
import type { startService } from "./fixtures.ts";

type Service = Awaited<ReturnType<typeof startService>>;

export const withTerms = { "access-record": accessBody({}) };

/** The fullest terms that a company is likely to ask for, with text that would do harm if it were not kept as text. */
export function fullTerms() {
  const body = accessBody({ expiry: "2090-03-01T12:00:00Z" });
  const site = (name: string) => `https://app.example/${name}`;
  const controllers = [
    { name: "Sample Controller Ltd", role: "lead", "contact-url": site("contact") },
    { name: "Sample Partner <i>Ltd</i>", role: "joint", "contact-url": site("partner") },
  ];
  const arrangement = { "arrangement-type": "joint", "art26-reference": "A26", controllers };
  const processing = {
    ...body.processing,
    purpose: "To suggest a cheaper tariff <script>alert(1)</script>",
    "data-types": ["HH-CONSUMPTION", "TARIFF-IMPORT"],
    recipients: [{ name: "Sample Analytics", role: "processor", "privacy-url": site("privacy") }, {}],
  };
  const metadata = { ...body["record-metadata"], "controller-arrangement": arrangement };
  return { "access-record": { ...body, processing, "record-metadata": metadata } };
}

/** Starts a request and opens it over HTTP, which is far quicker than a browser. `show` hands it to a real one. */
export async function begin(service: Service, method: string, more = {}, given?: { mpxn: string; email: string }) {
  const record = given ?? (await service.owner.addRecord());
  const customer = httpCustomer(service.origin, (path, init) => fetch(service.origin + path, init));
  const passkey = new SoftPasskey(service.origin);
  if (method !== "magic-link")
    await (await customer.open((await service.asker.start(record)).url)).passkey("create", passkey);
  const started = await service.asker.start(record, method, { ...service.back, state: "s", ...more });
  const opened = await customer.open(started.url);
  const scene = {
    ...started,
    record,
    customer,
    async press(...buttons: string[]) {
      for (const button of buttons) {
        const code = button === "check-code" ? (await service.mailTo(record.email, /Your code/)).code : undefined;
        if (button === "use-passkey") await opened.passkey("get", passkey);
        else await opened.press(button, code ? { code } : { number: "00" });
      }
      return scene;
    },
    async show(page: Page) {
      await page.context().clearCookies();
      await page.context().addCookies([...customer.jar].map(([name, value]) => ({ name, value, url: service.origin })));
      await page.goto(scene.url);
    },
  };
  return scene;
}

export type Scene = Awaited<ReturnType<typeof begin>>;
type Reach = (service: Service, more?: object) => Promise<Scene>;

function after(method: string, ...buttons: string[]): Reach {
  return async (service, more) => (await begin(service, method, { "email-fallback": true, ...more })).press(...buttons);
}

export const stepScenes: Record<StepName, Reach> = {
  landing: after("magic-link"),
  assert: after("passkey-assert"),
  "assert-code": after("passkey-assert", "send-code"),
  prove: after("passkey-register"),
  "prove-code": after("passkey-register", "send-code"),
  create: after("passkey-register", "send-code", "check-code"),
  keep: after("passkey-register", "use-passkey"),
};

/** The other two need a service with short sessions and a relay that refuses. */
export const endingScenes: Record<Exclude<EndedView["ending"], "timed-out" | "undeliverable">, Reach> = {
  async confirmed(service, more) {
    const scene = await after("magic-link", "confirm")(service, more);
    return Object.assign(scene, { url: `${scene.url}&done=1` });
  },
  used: after("magic-link", "confirm"),
  async spent(service) {
    const scene = await after("passkey-assert", "use-passkey")(service);
    scene.customer.jar.clear();
    return scene;
  },
  declined: after("magic-link", "leave"),
  refused: (service) => after("magic-link", "refuse")(service, withTerms),
  cancelled: after("passkey-register", "leave"),
  "too-many-attempts": (service) => after("magic-link", "confirm", "confirm")(service, { "number-matching": true }),
  async superseded(service) {
    const first = await begin(service, "magic-link", { campaign: "renewals" });
    await (await begin(service, "magic-link", { campaign: "renewals" }, first.record)).press("confirm");
    return first;
  },
  async "record-ended"(service) {
    const record = await service.owner.addRecord();
    const scene = await begin(service, "magic-link", {}, record);
    await service.owner.ok("DELETE", `/v1/identity-records/${record.ir}`);
    return scene;
  },
  async unavailable(service) {
    const asker = await service.addDataUser({ "return-urls": [service.back["redirect-url"]] });
    const scene = await begin({ ...service, asker }, "magic-link");
    await service.admin("PATCH", `/v1/admin/data-users/${asker.duid}`, { status: "suspended" });
    return scene;
  },
};

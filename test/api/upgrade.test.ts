import { readdirSync, readFileSync } from "node:fs";
import { createLocalJWKSet, jwtVerify } from "jose";
import { expect, test } from "vitest";
import { SoftPasskey } from "../support/authenticator.ts";
import { openWorld } from "../support/world.ts";

for (const name of readdirSync("test/fixtures").filter((each) => each.endsWith(".sql"))) {
  const facts = JSON.parse(readFileSync(`test/fixtures/${name.replace(/sql$/, "json")}`, "utf8"));
  const world = await openWorld(
    { SECRET_KEYS: facts.SECRET_KEYS },
    { dump: readFileSync(`test/fixtures/${name}`, "utf8"), time: facts.time },
  );

  test(`today's code migrates and reads ${name}`, async () => {
    const owner = await world.signIn(facts.duid, facts.secret);
    for (const [path, reply] of Object.entries(facts.replies))
      expect(await owner.ok("GET", path), path).toMatchObject(reply);
    const { receipt } = await owner.status(facts.spent);
    expect(
      (await jwtVerify(receipt, createLocalJWKSet(await world.service.reidentification.receiptKeys()))).payload.jti,
    ).toBe(facts.spent);
    expect((await owner.spend(facts.spent)).outcome).toBe("409 CON001");
    expect(
      (await owner.call("POST", "/v1/identity-records", facts.repeated.body, { "Idempotency-Key": "sample" })).body.ir,
    ).toBe(facts.repeated.ir);
    expect((await world.service.account.overview(facts.sessionId)).meters).toMatchObject([
      { access: [{ ak: facts.ak }] },
    ]);
    expect((await world.visit(facts.link).confirm()).returnTo).toContain("dar-state=still%20open");
    expect(
      await world.visit((await owner.start(facts.record, "passkey-assert")).url).use(SoftPasskey.from(facts.passkey)),
    ).toEqual({ finished: true });
    world.advance(30);
    // The passkey's confirmation may have sent this address a notice too.
    const { link } = await world.mailTo(facts.record.email, /confirm it's you/);
    expect(await world.visit(link).confirm()).toEqual({ finished: true });
  });
}

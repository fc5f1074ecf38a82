import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { referenceOf } from "../../src/mail/reference.ts";
import { customerOf } from "./customer.ts";

test("a press goes to its own request's link when another request shares its reference", async () => {
  const server = createServer(({ method, url }, response) => {
    if (method === "POST") response.writeHead(303, { Location: url }).end();
    else response.end(`<form action="${url?.split("&")[0]}" method="post"><button>Confirm it's me</button></form>`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const tokenRefs = { first: "mlr_dc883a4f865a797f0b5d114a", second: "mlr_dc8830a9ee3340148150e573" };
  expect(referenceOf(tokenRefs.first)).toBe(referenceOf(tokenRefs.second));
  const messages = Object.entries(tokenRefs).map(([token, tokenRef]) => ({
    to: `sample.${token}@example.com`,
    subject: `Confirm it's you (ref ${referenceOf(tokenRef)})`,
    text: `http://127.0.0.1:${server.address().port}/confirm?token=${token}`,
  }));
  const customer = customerOf({ messages }, async (token) => tokenRefs[token]);

  expect(await customer.confirm(tokenRefs.second)).toMatch(/token=second$/);
  expect(await customer.confirm(tokenRefs.first)).toMatch(/token=first$/);
});

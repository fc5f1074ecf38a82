import type { ReactNode } from "react";
import { site } from "@/app/_lib/service.ts";
import { exampleMeter } from "@/src/api/examples.ts";
import { TOKEN_COMMAND } from "./curl.ts";
import { Prose } from "./schema.tsx";

export function GettingStarted(): ReactNode {
  const { origin, operator, contactUrl } = site();
  return (
    <section id="credentials">
      <h2>Credentials, and trying a route</h2>
      <p>
        {contactUrl ? <a href={contactUrl}>{operator}</a> : operator} admits each Data User, and gives it a DUID and a
        secret. Tell them your company's name as customers know it, and the URLs that customers may be sent back to.{" "}
        <Prose>
          To try everything first on your own machine, run `consent-id demo`. It prints an `export` line with its own
          credentials, which takes the place of the first command here.
        </Prose>
      </p>
      <pre>{`export CONSENT_ID_URL=${origin} CONSENT_ID_DUID=duid_… CONSENT_ID_SECRET=…`}</pre>
      <p>Buy a bearer token, which lasts two hours:</p>
      <pre id="token-command">{TOKEN_COMMAND}</pre>
      <p>
        <Prose>
          {`Each route below then has a command to paste. Meter ${exampleMeter} is one of the demo's samples. Any other variable, such as \`$IR\` or \`$TOKEN_REF\`, is the value of that name from an earlier reply. \`$CALLBACK_URL\` is your own receiver, \`$ADMIN_TOKEN\` is the operator's, and \`$DCC_TOKEN\` and \`$PROVIDER_TOKEN\` are bought by accounts with those roles.`}
        </Prose>
      </p>
    </section>
  );
}

import { service } from "@/app/_lib/service.ts";
import { catalogues, fill } from "@/src/text/index.ts";
import { passkeyName } from "../../_lib/words.ts";
import { noteRemoving } from "../_parts/passkey-signals.tsx";
import { questionPage } from "../_parts/question.tsx";

export default questionPage(async ({ ctx, sessionId, query, language }) => {
  const found = await service.account.findPasskey(ctx, sessionId, query.passkey ?? "");
  if (!found) return "done";
  const { passkey, hasAddress } = found;
  const text = catalogues[language].account.passkeys;
  const names = {
    name: passkeyName(language, passkey),
    company: passkey.company ?? "",
    count: passkey.consentsAtStake,
  };
  const onlyShutsOut = passkey.removal === "shut-out";
  if (!onlyShutsOut) noteRemoving(passkey.webauthnId);
  return {
    heading: onlyShutsOut ? text.shutOutHeading : text.removeHeading,
    body: (
      <>
        <p>{fill(onlyShutsOut ? text.shutOutBody : text.removeBody, names)}</p>
        {onlyShutsOut && <p>{text.shutOutLeaves}</p>}
        {passkey.consentsAtStake > 0 && (
          <p className="banner">
            {fill(hasAddress ? text.lastWayInOfAnother : text.lastWayIn, names)}{" "}
            {/* Both ways of keeping them need a record that still takes this passkey. */}
            {passkey.answers && (hasAddress ? text.keepByClaiming : text.keepByAdding)}
          </p>
        )}
        {passkey.openedThisSession && !hasAddress && <p>{text.removeOwn}</p>}
      </>
    ),
    press: "remove",
    fields: { passkey: passkey.credentialId, removal: passkey.removal },
    button: text.confirm,
    look: "danger",
  };
});

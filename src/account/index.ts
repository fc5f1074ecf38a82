// What pages and routes may call.
export { reportHousemate, reportMoveOut, reportStillHere, retractHousemate, withdraw } from "./actions.ts";
export {
  addressView,
  confirmNewAddress,
  linkedChange,
  sendAddressCode,
  stopLinkedChange,
  stopOwnChange,
} from "./address.ts";
export { campaignSenders, switchCampaignMail } from "./campaign-mail.ts";
export { awaitedClaim, claimPasskey, sendClaimCode } from "./claim.ts";
export { awaitedCode, sendSignInCode, signInByCode } from "./code-sign-in.ts";
export { download } from "./download.ts";
export { askerOf, awaitedLetters, findHomes, meterToProve, offersLetters, postCode } from "./letter-asks.ts";
export { enterLetterCode } from "./letter-codes.ts";
export { offersAtLink } from "./letter-offers.ts";
export { linkedAddress, signInByLink } from "./link-sign-in.ts";
export { otherMeters } from "./moving-out.ts";
export { answerNoticePage, noticePage, otherMetersOfNotice } from "./notices.ts";
export { findAccess, findPasskey, meterPage, overview, requestsPage } from "./overview.ts";
export { beginPasskeySignIn, signInByPasskey } from "./passkey-sign-in.ts";
export { passkeySignals } from "./passkey-signals.ts";
export { beginAddingPasskey, finishAddingPasskey, remove, rename } from "./passkeys.ts";
export { isSignedIn, signOut, signOutEverywhere } from "./sessions.ts";

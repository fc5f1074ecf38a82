// What pages and routes may call.
export { leave } from "./leaving.ts";
export { confirmByLink } from "./magic-link.ts";
export { checkCode, sendCode } from "./mailed-code.ts";
export { beginAssertion, finishAssertion } from "./passkey-assert.ts";
export { beginRegistration, finishRegistration } from "./passkey-register.ts";
export { viewSession } from "./view.ts";

// What pages and routes may call.
export { beginAddingPasskey, finishAddingPasskey, remove, rename, withdraw } from "./actions.ts";
export { signOut } from "./sessions.ts";
export { awaitedAddress, beginPasskeySignIn, sendSignInCode, signInByCode, signInByPasskey } from "./sign-in.ts";

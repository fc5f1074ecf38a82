// What pages and routes may call.
export { inviteStaff, listStaff, removeStaff } from "./members.ts";
export { isSignedIn, signOut } from "./sessions.ts";
export { beginJoining, beginSignIn, findInvited, join, signIn } from "./sign-in.ts";

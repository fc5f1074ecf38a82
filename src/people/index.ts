// What pages and routes may call.
export { findPerson, personById } from "./people.ts";

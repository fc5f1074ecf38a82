// What the customer's pages may call.
export { submit } from "./journey/submit.ts";
export { readDelivery, viewRequest } from "./journey/view.ts";

import { handlerFor } from "../../../../auth.js";

const handler = handlerFor("/api/cached", true);

export { handler as GET, handler as POST };

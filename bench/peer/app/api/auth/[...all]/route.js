import { handlerFor } from "../../../../auth.js";

const handler = handlerFor("/api/auth", false);

export { handler as GET, handler as POST };

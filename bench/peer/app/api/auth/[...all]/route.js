export { handler as GET, handler as POST } from "../../../../auth.js";

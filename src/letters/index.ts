// What pages and routes may call.
export { takePrintRun } from "./print-runs.ts";

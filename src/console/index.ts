// What pages and routes may call.
export { previewAction, submitAction } from "./actions/index.ts";
export { openPage } from "./gate.ts";
export { openPrintRun } from "./print-runs.ts";
export { search } from "./search.ts";

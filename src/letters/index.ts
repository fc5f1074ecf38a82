// What pages and routes may call.
export { pdfOfRun } from "./pdf.ts";
export { takePrintRun } from "./print-runs.ts";

// What nearly every operation needs. It loads the database driver, so pure code and pages import a file by name.
export * from "./addresses.ts";
export * from "./audit.ts";
export * from "./budgets.ts";
export * from "./clock.ts";
export * from "./context.ts";
export * from "./database.ts";
export * from "./errors.ts";
export * from "./gather.ts";
export * from "./giving-way.ts";
export * from "./ids.ts";
export * from "./installation.ts";
export * from "./lists.ts";
export * from "./paging.ts";

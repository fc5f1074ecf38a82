import { getMigrations } from "better-auth/db/migration";
import { options } from "./auth.js";

const settings = options();
await (await getMigrations(settings)).runMigrations();
await settings.database.end();

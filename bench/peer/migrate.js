import { getMigrations } from "better-auth/db/migration";
import { optionsFor } from "./auth.js";

const options = optionsFor("/api/auth", false);
await (await getMigrations(options)).runMigrations();
await options.database.end();

// This translation has not been checked by a native speaker.
import { about } from "./cy/about.ts";
import { account } from "./cy/account.ts";
import { journey } from "./cy/journey.ts";
import { mail } from "./cy/mail.ts";
import { problems } from "./cy/problems.ts";

export const cy = { ...journey, problems, account, about, mail };

import { about } from "./en/about.ts";
import { account } from "./en/account.ts";
import { journey } from "./en/journey.ts";
import { mail } from "./en/mail.ts";
import { problems } from "./en/problems.ts";

export const en = { ...journey, problems, account, about, mail };

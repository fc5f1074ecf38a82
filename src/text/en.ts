import { about } from "./en/about.ts";
import { account } from "./en/account.ts";
import { journey } from "./en/journey.ts";
import { mail } from "./en/mail.ts";

export const en = { ...journey, account, about, mail };

import { about } from "./en/about.ts";
import { account } from "./en/account.ts";
import { address } from "./en/address.ts";
import { consent } from "./en/consent.ts";
import { journey } from "./en/journey.ts";
import { letters } from "./en/letters.ts";
import { mail } from "./en/mail.ts";
import { occupancy } from "./en/occupancy.ts";
import { paper } from "./en/paper.ts";
import { people } from "./en/people.ts";
import { problems } from "./en/problems.ts";
import { site } from "./en/site.ts";
import { unsubscribe } from "./en/unsubscribe.ts";

export const en = {
  ...site,
  ...journey,
  problems,
  address,
  account,
  about,
  letters,
  mail,
  paper,
  people,
  occupancy,
  unsubscribe,
  consent,
};

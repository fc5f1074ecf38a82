// This translation has not been checked by a native speaker.
import { about } from "./cy/about.ts";
import { account } from "./cy/account.ts";
import { address } from "./cy/address.ts";
import { consent } from "./cy/consent.ts";
import { journey } from "./cy/journey.ts";
import { letters } from "./cy/letters.ts";
import { mail } from "./cy/mail.ts";
import { occupancy } from "./cy/occupancy.ts";
import { paper } from "./cy/paper.ts";
import { people } from "./cy/people.ts";
import { problems } from "./cy/problems.ts";
import { site } from "./cy/site.ts";
import { unsubscribe } from "./cy/unsubscribe.ts";

export const cy = {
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

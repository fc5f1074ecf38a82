// The words that client components may use. Whatever they import is sent to the customer's phone, so it is not all of them.
import { journey as cyJourney } from "./cy/journey.ts";
import { people as cyPeople } from "./cy/people.ts";
import { problems as cyProblems } from "./cy/problems.ts";
import { site as cySite } from "./cy/site.ts";
import { journey as enJourney } from "./en/journey.ts";
import { people as enPeople } from "./en/people.ts";
import { problems as enProblems } from "./en/problems.ts";
import { site as enSite } from "./en/site.ts";
import type { Language } from "./index.ts";

const en = { ...enSite, ...enJourney, problems: enProblems, people: enPeople };
const cy = { ...cySite, ...cyJourney, problems: cyProblems, people: cyPeople };

export type BrowserText = typeof en;

export const browserText: Record<Language, BrowserText> = { en, cy };

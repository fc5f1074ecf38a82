export type ParsedMpxn = { mpxn: string; fault?: undefined } | { mpxn?: undefined; fault: string };

const CHECK_WEIGHTS = [3, 5, 7, 13, 17, 19, 23, 29, 31, 37, 41, 43];

/** The key of a meter, from any of the ways in which people write its number. A fault completes "mpxn …". */
export function parseMpxn(text: string): ParsedMpxn {
  if (/^\s*\d(?:[.,]\d+e[+-]?|e[+-])\d+\s*$/i.test(text)) {
    return {
      fault:
        "is in scientific notation, so a spreadsheet has dropped some of its digits. Format the column as text and enter it again",
    };
  }
  // Beyond the dash punctuation: the minus sign, and the invisible marks (soft hyphens too) that come with pasting.
  const compact = text
    .replace(/[\s\p{White_Space}\p{Pd}\p{Cf}\u2043\u2212]/gu, "")
    .replace(/[a-z]/g, (letter) => letter.toUpperCase());
  const mpan = /^(?:S?\d{2}[0-9A-Z]{6,7})?(\d{13})$/.exec(compact)?.[1];
  if (mpan) return { mpxn: mpan };
  if (/^\d{6,10}$/.test(compact)) return { mpxn: compact.replace(/^0+/, "").padStart(6, "0") };
  if (/^[0-9A-HJ-NPR-Z]{2}\d{8,10}$/.test(compact)) return { mpxn: compact };
  return {
    fault:
      "is not a meter number. Give a 13-digit electricity MPAN (or the long form printed on a bill), or a gas MPRN of 6 to 10 digits",
  };
}

/** Only ever a hint: the interface's own example MPAN fails this check. */
export function hasBadCheckDigit(mpxn: string): boolean {
  if (!/^\d{13}$/.test(mpxn)) return false;
  const sum = CHECK_WEIGHTS.reduce((total, weight, index) => total + weight * Number(mpxn[index]), 0);
  return (sum % 11) % 10 !== Number(mpxn[12]);
}

/** No MPAN starts with 0. */
export function isPaddedMprn(mpxn: string): boolean {
  return /^000\d{10}$/.test(mpxn);
}

/** Why a number that finds nothing may be wrong. */
export function doubtAbout(mpxn: string): string | undefined {
  if (isPaddedMprn(mpxn)) return "It looks like a gas MPRN padded with zeros to 13 digits: leave the zeros out.";
  return hasBadCheckDigit(mpxn) ? "Its check digit is wrong, so a typo is likely: check the number." : undefined;
}

export type Fuel = "electricity" | "gas" | "unknown";

export function fuelOf(mpxn: string): Fuel {
  if (/^\d{13}$/.test(mpxn)) return "electricity";
  return /^\d{6,10}$/.test(mpxn) ? "gas" : "unknown";
}

/** All of a meter number that pages and mail show. */
export function lastFour(mpxn: string): string {
  return mpxn.slice(-4);
}

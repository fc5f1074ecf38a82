/** How long a code works, from its printing. */
export const CODE_DAYS = 30;
export const DAYS_BETWEEN_LETTERS = 5;
/** From an ask until its code stops working, at the most, if letters are printed when they are due. */
export const LONGEST_WAIT_DAYS = DAYS_BETWEEN_LETTERS + CODE_DAYS;
export const MOST_ASKS = 3;
/** The period in which `MOST_ASKS` are counted. */
export const ASK_DAYS = 30;
export const WRONG_CODES_PER_DAY = 10;
/** Different ones, for each person. */
export const POSTCODES_PER_DAY = 50;
/** Asks at a home have no such limit: a refusal would shut its occupant out, and show which address a meter is at. */
export const MOST_PROOFS_BY_A_LETTER = 20;
export const MOST_IN_A_RUN = 500;
export const PDF_DAYS = 3;
/** How long a letter and its asks are kept, from its printing or from when it was due. */
export const KEPT_DAYS = 90;

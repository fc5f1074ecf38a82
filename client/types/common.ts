export type Envelope = { resource: string; timestamp: string; "transaction-id": string };
export type Reply<Fields> = Fields & { response: Envelope };

export type ErrorItem = {
  "error-code": `AUTH00${1 | 2 | 3 | 4 | 5}` | `VAL00${1 | 2 | 3 | 4}` | "NOT001" | "CON001" | "RATE001" | "SRV001";
  message: string;
  field?: string;
};

export type Paging = { limit?: number; cursor?: string };
export type Page<Key extends string, Item> = Reply<Record<Key, Item[]> & { "next-cursor": string | null }>;

export type Address = {
  addressLine1: string;
  addressLine2?: string | null;
  townCity: string;
  county?: string | null;
  postcode: string;
};

export type Method = "magic-link" | "passkey-assert" | "passkey-register";
export type Language = "en" | "cy";

/** How sure the service is that the customer lives at the meter, from least to most. */
export type Occupancy = "not-current" | "disputed" | "unsettled" | "claimed" | "corroborated";

export type DataType = `${"HH" | "MTH" | "ANNUAL"}-${"CONSUMPTION" | "EXPORT"}` | "TARIFF-IMPORT" | "TARIFF-EXPORT";

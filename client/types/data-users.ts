import type { DataType, Reply } from "./common.ts";

export type DataUser = {
  duid: string;
  "display-name": string;
  "contact-url": string | null;
  status: "active" | "suspended" | "terminated";
  "registered-at": string;
  "suspended-at": string | null;
  "data-types-supported": DataType[];
};

export type DataUserReply = Reply<{ "data-user": DataUser }>;
export type OwnDataUserReply = Reply<{
  "data-user": DataUser & {
    role: "data_user" | "dcc" | "provider";
    "return-urls": string[];
    "requests-per-minute": number | null;
    "created-at": string;
  };
}>;
export type TokenReply = Reply<{ "bearer-token": string; expires: number }>;

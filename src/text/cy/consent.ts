export const consent = {
  terms: {
    purpose: "At ba ddiben",
    data: "Pa ddata",
    until: "Tan",
    noEnd: "Dim dyddiad gorffen",
    controllers: "Yn gyfrifol am eich data",
    recipients: "Yn cael ei rannu â",
    unnamedRecipient: "Derbynnydd sydd heb ei enwi",
    notice: "Telerau llawn",
  },
  dataTypes: {
    "HH-CONSUMPTION": "Ynni a ddefnyddir bob hanner awr",
    "HH-EXPORT": "Ynni a allforir bob hanner awr",
    "MTH-CONSUMPTION": "Ynni a ddefnyddir bob mis",
    "MTH-EXPORT": "Ynni a allforir bob mis",
    "ANNUAL-CONSUMPTION": "Ynni a ddefnyddir bob blwyddyn",
    "ANNUAL-EXPORT": "Ynni a allforir bob blwyddyn",
    "TARIFF-IMPORT": "Eich tariff",
    "TARIFF-EXPORT": "Eich tariff allforio",
  },
};

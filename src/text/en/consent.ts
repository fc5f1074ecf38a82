export const consent = {
  terms: {
    purpose: "What for",
    data: "Which data",
    until: "Until",
    noEnd: "No end date",
    controllers: "Responsible for your data",
    recipients: "Shared with",
    unnamedRecipient: "A recipient that is not named",
    notice: "Full terms",
  },
  dataTypes: {
    "HH-CONSUMPTION": "Energy used each half hour",
    "HH-EXPORT": "Energy exported each half hour",
    "MTH-CONSUMPTION": "Energy used each month",
    "MTH-EXPORT": "Energy exported each month",
    "ANNUAL-CONSUMPTION": "Energy used each year",
    "ANNUAL-EXPORT": "Energy exported each year",
    "TARIFF-IMPORT": "Your tariff",
    "TARIFF-EXPORT": "Your export tariff",
  },
};

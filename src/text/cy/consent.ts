export const consent = {
  arrival: {
    andThe: " a'r ",
    waiting:
      "Rydych yn newydd wrth y {meters}, felly mae gan unrhyw un a gofnodwyd yno o'r blaen tan {date} i ateb. Nes iddynt ateb, neu i'r amser hwnnw fynd heibio, mae unrhyw gydsyniad a roddwch yno wedi'i oedi. Does dim angen i chi wneud dim.",
    disputed:
      "Mae eich cydsyniad wedi'i oedi wrth y {meters}, am nad yw rhywun sydd wedi'i gofnodi yno wedi derbyn eich bod yn byw yno. Mae eich cyfrif yn dweud beth fydd yn digwydd nesaf.",
  },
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
  mail: {
    meter: "Eich mesurydd",
    meters: "Eich mesuryddion",
    version: "Fersiwn {version}. Mae'r ddolen yn eich cyfrif.",
    withdraw:
      "Gallwch dynnu eich cydsyniad yn ôl ar unrhyw adeg. Mewngofnodwch i'ch cyfrif gyda'r cyfeiriad e-bost hwn, a dewis \"Tynnu mynediad yn ôl\".",
    button: "Mynd i'ch cyfrif",
    agreed: {
      subject: "Fe wnaethoch gytuno i rannu data eich mesurydd â {company}",
      heading: "Yr hyn y gwnaethoch gytuno iddo",
      intro: "Fe wnaethoch roi eich cydsyniad i {company} ddarllen data eich mesurydd, ar y telerau hyn.",
      renewed: "Fe wnaethoch adnewyddu eich cydsyniad i {company} ddarllen data eich mesurydd, ar y telerau hyn.",
      leftOut: "Heb eu cynnwys",
      leftOutWhy:
        "Ni allem gadarnhau eich bod yn byw yno, felly nid yw eich cydsyniad yn cynnwys hyn. Os ydych yn byw yno, dywedwch wrth {company}.",
    },
    recorded: {
      subject: "Cofnododd {company} eich cydsyniad ar gyfer eich mesurydd sy'n gorffen â {meter}",
      heading: "Telerau eich cydsyniad",
      intro:
        "Fe wnaethoch gadarnhau pwy ydych chi i {company}. Mae nawr wedi dweud wrthym eich bod yn cydsynio iddo ddarllen data eich mesurydd, ar y telerau hyn. Ni wnaethom eu dangos i chi, felly gwiriwch nhw.",
    },
    otherBasis: {
      subject: "Cofrestrodd {company} fynediad heb gydsyniad at eich mesurydd sy'n gorffen â {meter}",
      heading: "Mae cwmni wedi cofrestru mynediad heb gydsyniad",
      intro:
        "Fe wnaethoch dynnu eich cydsyniad yn ôl oddi wrth {company} ar gyfer eich mesurydd sy'n gorffen â {meter}. Mae nawr wedi cofrestru mynediad yno ar sail gyfreithiol nad oes angen cydsyniad arni.",
      next: "Ni ellir tynnu hyn yn ôl yn eich cyfrif. Os ydych yn meddwl ei fod yn anghywir, cysylltwch â {company}.",
    },
    widened: {
      subject: "Newidiodd {company} ei fynediad at eich mesurydd sy'n gorffen â {meter}",
      heading: "Cafodd telerau eich cydsyniad eu newid",
      identified:
        "Mae {company} wedi newid y telerau ar gyfer darllen data eich mesurydd. Fe wnaethoch gadarnhau pwy ydych chi, ond ni wnaethom ddangos y telerau hyn i chi.",
      unconfirmed:
        "Mae {company} wedi newid y telerau ar gyfer darllen data eich mesurydd. Ni ofynnodd i chi drwom ni, felly nid ydym yn dangos eich bod wedi cadarnhau'r cydsyniad hwn.",
      changed: "Beth sydd wedi newid",
      changes: {
        purpose: "Diben y data",
        "data-types": "Mae'n cynnwys mwy o ddata",
        expiry: "Mae'n para'n hirach",
        controllers: "Pwy sy'n gyfrifol am eich data",
        recipients: "Â phwy y caiff ei rannu",
        basis: "Y sail gyfreithiol",
        notice: "Y telerau llawn",
        other: "Manylion eraill y cofnod",
      },
    },
    registeredAgain: {
      subject: "Cofrestrodd {company} fynediad eto at eich mesurydd sy'n gorffen â {meter}",
      heading: "Mae cwmni wedi cofrestru mynediad eto",
      intro:
        "Fe wnaethoch dynnu eich cydsyniad yn ôl oddi wrth {company} ar gyfer y mesurydd hwn. Mae nawr yn dweud bod ganddo eich cydsyniad eto, ar y telerau hyn. Nid ydych wedi cadarnhau hynny gyda ni.",
      unnamed:
        "Fe wnaethoch dynnu eich cydsyniad yn ôl oddi wrth {company} ar gyfer eich mesurydd sy'n gorffen â {meter}. Mae nawr yn dweud bod ganddo gydsyniad yno eto, gan rywun nad yw wedi rhoi ei gyfeiriad e-bost i ni.",
      unnamedNext:
        "Nid oes neb wedi cadarnhau hynny gyda ni, felly mae'n methu ein gwiriad. Nid yw yn eich enw chi, felly nid yw eich cyfrif yn ei ddangos. Os na chytunodd neb yn eich cartref iddo, cysylltwch â {company}.",
    },
  },
};

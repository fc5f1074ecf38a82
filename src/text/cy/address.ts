export const address = {
  change: "Newid cyfeiriad e-bost",
  intro:
    "Byddwch yn cadw eich cydsyniadau, eich cyfrinallweddi a'ch cartrefi. Dim ond rhan o'r cyfeiriad newydd y mae cwmnïau'n ei gweld.",
  takesDays: "Mae'r newid yn cymryd 3 diwrnod, er mwyn i {email} allu ei atal os mai rhywun arall sy'n gofyn.",
  atOnce: "Nid oes gennym gyfeiriad ar eich cyfer eto, felly chi fydd piau hwn cyn gynted ag y rhowch y cod.",
  joins: "Os oes gennych gyfrif yn y cyfeiriad newydd eisoes, daw'r ddau yn un.",
  field: "Cyfeiriad e-bost newydd",
  hint: "Byddwn yn anfon cod yno, i wirio mai chi sydd piau ef.",
  sentTo: "Mae cod ar ei ffordd i {email}",
  shutOut:
    "Gwnaethoch fewngofnodi gyda chyfrinallwedd nad yw cwmni'n ei derbyn mwyach, felly ni allwch newid eich cyfeiriad gyda hi. Mewngofnodwch drwy e-bost neu gyda chyfrinallwedd arall. Os nad oes gennych y naill na'r llall, gofynnwch i'r cwmni roi eich cyfeiriad newydd ar ei gofnod.",
  waitingHeading: "Mae eich cyfeiriad e-bost yn newid",
  waiting: "Bydd yn newid i {to} ar {date}. Tan hynny, mae ein negeseuon e-bost yn mynd i {from}.",
  stop: "Atal y newid hwn",
  stopHint: "Os nad chi ofynnodd am hyn, ataliwch ef. Mae hynny hefyd yn allgofnodi pwy bynnag a ofynnodd.",
  done: {
    given: "Mae eich cyfeiriad e-bost wedi'i gadw. Gallwch fewngofnodi gydag ef nawr.",
    stopped:
      "Mae'r newid wedi'i atal, ac mae dyfeisiau eraill wedi'u hallgofnodi. Os nad chi ofynnodd amdano, dilëwch unrhyw gyfrinallwedd isod sydd ar goll neu nad chi sydd piau hi.",
  },
  endings: {
    stopped: {
      heading: "Mae'r newid hwn wedi'i atal",
      body: "Ni fydd yn digwydd. Os nad chi ofynnodd amdano, mewngofnodwch a dileu unrhyw gyfrinallwedd sydd ar goll neu nad chi sydd piau hi. Mae eich cyfrif hefyd yn dangos a oes newid arall yn aros.",
    },
    made: {
      heading: "Mae'r cyfeiriad e-bost wedi newid",
      body: "Mae'n rhy hwyr i'w atal yma. Os nad chi ofynnodd amdano, mewngofnodwch gyda chyfrinallwedd a'i newid yn ôl, neu cysylltwch â {operator}.",
    },
    unknown: {
      heading: "Nid yw'r ddolen hon yn gweithio mwyach",
      body: "Gwiriwch eich bod wedi agor y ddolen gyfan, o'n e-bost diweddaraf. Mae eich cyfrif yn dangos unrhyw newid sy'n aros, a gallwch ei atal yno.",
    },
  },
  toAccount: "Mynd i'ch cyfrif",
  seeOrStop: "Gweld neu atal y newid",
  codeEmail: {
    subject: "Eich cod i ddefnyddio'r cyfeiriad hwn gyda Consent ID",
    heading: "Ai dyma eich cyfeiriad newydd?",
    asking:
      "Mae rhywun am symud ei gyfrif Consent ID i'r cyfeiriad hwn. Mae rhoi'r cod hwn yn caniatáu hynny, ac yn rhoi iddynt unrhyw gyfrif sydd gennych yma eisoes.",
  },
  news: {
    askedOld: {
      subject: "Mae eich cyfeiriad e-bost ar fin newid",
      happened:
        "Gofynnodd rhywun a oedd wedi mewngofnodi i'ch cyfrif Consent ID am newid ei gyfeiriad i {to}. Bydd hynny'n digwydd ar {date}, oni bai ei fod yn cael ei atal.",
      advice: "Os mai chi wnaeth hyn, does dim angen gwneud dim arall. Os nad chi wnaeth, ataliwch y newid nawr.",
    },
    askedNew: {
      subject: "Mae eich cyfrif ar fin symud i'r cyfeiriad hwn",
      happened:
        "Bydd cyfrif Consent ID {from} yn symud i'r cyfeiriad hwn ar {date}. Os oes gennych gyfrif yma eisoes, daw'r ddau yn un.",
      advice: "Os mai chi wnaeth hyn, does dim angen gwneud dim arall. Os nad chi wnaeth, ataliwch y newid nawr.",
    },
    stoppedOld: {
      subject: "Cafodd y newid cyfeiriad e-bost ei atal",
      happened: "Ni fydd eich cyfrif Consent ID yn symud i {to}.",
      advice:
        "Os na ofynnoch am y newid, mewngofnodwch a dileu unrhyw gyfrinallwedd sydd ar goll neu nad chi sydd piau hi. Os ydych ei eisiau o hyd, gofynnwch eto yno: {url}",
    },
    stoppedNew: {
      subject: "Cafodd y newid cyfeiriad e-bost ei atal",
      happened: "Ni fydd cyfrif Consent ID {from} yn symud i'r cyfeiriad hwn.",
      advice: "Os ydych eisiau'r newid o hyd, mewngofnodwch i'r cyfrif hwnnw a gofyn eto: {url}",
    },
    madeOld: {
      subject: "Mae eich cyfeiriad e-bost wedi newid",
      happened:
        "Mae eich cyfrif Consent ID wedi symud i {to}. Nid yw'r cyfeiriad hwn yn ei agor mwyach, ac nid yw ein dolenni a'n codau blaenorol yn gweithio.",
      advice:
        "Os nad chi ofynnodd am hyn, cysylltwch â {operator}, neu mewngofnodwch gyda chyfrinallwedd a'i newid yn ôl: {url}",
    },
    madeNew: {
      subject: "Mae eich cyfrif wedi symud i'r cyfeiriad hwn",
      happened:
        "Dyma gyfeiriad cyfrif Consent ID {from} bellach. Daeth eich cydsyniadau, eich cyfrinallweddi a'ch cartrefi gydag ef, ac mae ein negeseuon e-bost yn dod yma nawr.",
      advice:
        "Rydych wedi cael eich allgofnodi ar bob dyfais. Mewngofnodwch gyda'r cyfeiriad hwn neu gyfrinallwedd: {url}",
    },
    first: {
      subject: "Dyma gyfeiriad eich cyfrif bellach",
      happened:
        "Rhoddodd rhywun a fewngofnododd i Consent ID gyda chyfrinallwedd y cod a anfonwyd gennym yma. Mae'r gyfrinallwedd honno a'r cyfeiriad hwn bellach yn agor yr un cyfrif.",
      advice: "Os nad chi wnaeth hyn, mewngofnodwch gyda'r cyfeiriad hwn a dileu'r gyfrinallwedd: {url}",
    },
  },
  link: {
    heading: "Mewngofnodi i'ch cyfrif",
    as: "Mae hyn yn eich mewngofnodi fel {email}, yn y porwr hwn yn unig.",
    notYours: "Os nad eich cyfeiriad chi yw hwnnw, caewch y dudalen hon.",
    button: "Mewngofnodi",
    subject: "Eich dolen i fewngofnodi i Consent ID",
    onlyHeading: "Eich dolen i fewngofnodi",
    only: "Bu gormod o godau anghywir ar gyfer y cyfeiriad hwn, felly nid oes cod yn yr e-bost hwn. Mae'r ddolen yn dal i weithio.",
    lasts: "Mae'r ddolen yn gweithio unwaith, am {duration}. Peidiwch ag anfon yr e-bost hwn ymlaen.",
    notYou: "Os na ofynnoch am fewngofnodi, anwybyddwch yr e-bost hwn.",
    whilePaused: "Os yw'r cyfeiriad hwn gennym, rydym wedi e-bostio dolen ato sy'n eich mewngofnodi heb god.",
  },
  lost: {
    heading: "Wedi colli mynediad at eich e-bost?",
    withPasskey: 'Mewngofnodwch gyda chyfrinallwedd, yna dewiswch "Newid cyfeiriad e-bost".',
    without:
      "Heb gyfrinallwedd, gofynnwch i'ch darparwr e-bost adfer y blwch post. Os na all, cysylltwch â phob cwmni y rhoesoch gydsyniad iddo: gall ddod â'r cydsyniad hwnnw i ben, a rhoi eich cyfeiriad newydd ar ei gofnod.",
  },
  passkeyInUse: "Ar waith nawr",
};

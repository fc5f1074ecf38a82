export const problems = {
  "number-format": "Rhowch y rhif, sydd â 2 ddigid.",
  "wrong-number": "Nid yw'r rhif hwnnw'n gywir. Gwiriwch ef gyda'r cwmni. Mae gennych un cynnig arall.",
  "code-format": "Rhowch y cod o'r e-bost. Mae ganddo 6 digid.",
  "wrong-code": "Nid yw'r cod hwnnw'n gywir. Edrychwch ar yr e-bost diweddaraf gennym a rhoi cynnig arall arni.",
  "code-expired": "Mae'r cod hwnnw wedi dod i ben. Rhowch eich cyfeiriad e-bost i gael un newydd.",
  "code-undelivered":
    "Nid oeddem yn gallu danfon yr e-bost. Dewiswch ffordd arall, a gofynnwch i'r cwmni wirio eich cyfeiriad.",
  "too-many-codes": "Gormod o godau anghywir. Rhowch eich cyfeiriad e-bost i gael un newydd.",
  "codes-paused":
    "Bu gormod o godau anghywir, felly mae codau ar gyfer y cyfeiriad hwn wedi'u hatal am hyd at ddiwrnod. Gallwch ddal i ddefnyddio cyfrinallwedd neu ddolen e-bost.",
  "too-many-emails":
    "Rydym wedi anfon gormod o e-byst i'r cyfeiriad hwn. Defnyddiwch y cod diweddaraf sydd gennych, neu arhoswch 15 munud a rhoi cynnig arall arni.",
  "email-format": "Rhowch gyfeiriad e-bost, fel enw@example.com.",
  "name-format": "Rhowch enw hyd at 60 nod.",
  "needs-cookies": "Mae angen cwcis ar y cam hwn. Caniatewch nhw ar gyfer y wefan hon, yna ail-lwythwch y dudalen.",
  "needs-proof": "Mae angen i ni wirio mai chi sydd yno yn gyntaf. Ail-lwythwch y dudalen hon i ddechrau eto.",
  "no-passkey": "Nid oes cyfrinallwedd ar gyfer y mesurydd hwn mwyach. Dewiswch ffordd arall.",
  "passkey-refused":
    "Nid oeddem yn gallu derbyn y gyfrinallwedd honno. Efallai ei bod wedi'i dileu, neu ei bod ar gyfer mesurydd arall. Rhowch gynnig arall arni, neu dewiswch ffordd arall.",
  "passkey-not-saved":
    "Nid oeddem yn gallu cadw'r gyfrinallwedd honno. Rhowch gynnig arall arni, neu ewch ymlaen heb un.",
  "passkey-dismissed":
    "Cafodd y cam cyfrinallwedd ei ganslo neu daeth yr amser i ben. Does dim wedi newid, felly gallwch roi cynnig arall arni.",
  "passkey-exists":
    "Mae gan y ddyfais hon gyfrinallwedd ar gyfer y mesurydd hwn eisoes, felly does dim angen un arall arnoch.",
  "passkey-failed":
    "Nid oedd eich dyfais yn gallu cwblhau'r cam cyfrinallwedd. Gwiriwch fod ganddi glo sgrin a rhoi cynnig arall arni, neu dewiswch ffordd arall.",
  offline: "Nid oeddem yn gallu cyrraedd y gwasanaeth. Gwiriwch eich cysylltiad a rhoi cynnig arall arni.",
  "signed-out": "Rydych wedi cael eich allgofnodi. Mewngofnodwch eto i barhau.",
  "sign-in-failed":
    "Nid oeddem yn gallu eich mewngofnodi. Gwiriwch fod cwcis wedi'u caniatáu, a rhoi cynnig arall arni.",
  gone: "Nid yw hwnnw yn eich cyfrif mwyach, neu ni ellir ei newid mwyach.",
};

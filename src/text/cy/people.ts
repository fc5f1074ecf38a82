export const people = {
  newPasskey: {
    subject: "Ychwanegwyd cyfrinallwedd ar gyfer eich mesurydd sy'n gorffen â {meter}",
    heading: "Ychwanegwyd cyfrinallwedd",
    withCompany:
      "Crëwyd cyfrinallwedd ar gyfer eich mesurydd sy'n gorffen â {meter}, yn ystod gwiriad y gofynnodd {company} amdano.",
    inAccount: "Crëwyd cyfrinallwedd ar gyfer eich mesurydd sy'n gorffen â {meter}, yn eich cyfrif Consent ID.",
    wasYou: "Os mai chi wnaeth hyn, does dim angen gwneud dim arall.",
    notYou: "Os nad chi wnaeth, mewngofnodwch gyda'r cyfeiriad e-bost hwn a dileu'r gyfrinallwedd: {url}",
  },
  emailChanged: {
    subject: "Mae {company} wedi newid y cyfeiriad e-bost ar gyfer eich mesurydd sy'n gorffen â {meter}",
    heading: "Newidiwyd eich cyfeiriad e-bost",
    changed:
      "Mae {company} wedi newid y cyfeiriad e-bost ar ei gofnod ar gyfer eich mesurydd sy'n gorffen â {meter}. Mae dolenni a chodau ar gyfer y cofnod hwnnw bellach yn mynd i'r cyfeiriad newydd.",
    removed:
      "Mae {company} wedi dileu'r cyfeiriad e-bost hwn o'i gofnod ar gyfer eich mesurydd sy'n gorffen â {meter}. Ni fydd dolenni a chodau ar gyfer y cofnod hwnnw yn dod yma mwyach.",
    wasYou: "Os gofynnoch am hyn, does dim angen gwneud dim arall.",
    notYou: "Os na wnaethoch, cysylltwch â {company} nawr, gan ddefnyddio manylion sydd gennych eisoes.",
  },
};

import type { paper as english } from "../en/paper.ts";

export const paper: typeof english = {
  to: "Y preswylydd",
  doNotRedirect: "Peidiwch ag ailgyfeirio",
  heading: "Eich cod i brofi eich bod yn byw yma",
  code: "Eich cod",
  useBy: "Defnyddiwch ef cyn {date}",
  intro:
    "Gofynnodd rhywun i ni bostio cod i'r cyfeiriad hwn, i brofi eu bod yn byw yma. Rydym yn gwirio hyn cyn i gwmni ddarllen mesuryddion clyfar cartref gyda'u cydsyniad.",
  asked: "Os gwnaethoch ofyn amdano",
  steps: [
    "Sganiwch y cod sgwâr gyda chamera eich ffôn, neu ewch i {page}",
    "Os byddwn yn gofyn, mewngofnodwch gyda'r cyfeiriad e-bost a ddefnyddioch o'r blaen.",
    "Rhowch y cod, a dilynwch y camau ar y sgrin.",
  ],
  housemates:
    "Os rhywun arall yma a ofynnodd, rhowch y llythyr hwn iddynt. Mae'r cod yn gweithio unwaith i bob person a ofynnodd cyn iddo gael ei argraffu.",
  notAsked: "Os na ofynnodd neb yma amdano",
  destroy:
    "Rhwygwch ef. Does dim angen gwneud dim arall. Peidiwch â rhoi'r cod i neb, hyd yn oed os byddant yn ffonio, yn ysgrifennu neu'n dod at y drws: gallent ei ddefnyddio i esgus eu bod yn byw yma.",
  about: "Nid bil yw hwn. Ni fyddwn byth yn gofyn am arian na manylion banc. I wybod pwy ydym ni, ewch i {host}",
};

import { readModel } from "../../../src/model/readModel.js";
import { LAMPS } from "../../support.js";

const LIT = "Lamp[0] is lit";

test.each([
  [`always ${LIT} | Lamp[1] is lit`, /write 'or'/],
  [`always (${LIT}) | true`, /write 'or'/],
  [`always ${LIT} \\/ true`, /write 'or'/],
  [`always ${LIT} /\\ true`, /write 'and'/],
  [`always ${LIT} AND true`, /did you mean 'and'/],
  [`always ~ ${LIT}`, /write 'not'/],
  [`always ${LIT} ==> true`, /write '->'/],
  [`always ${LIT} implies true`, /write '->'/],
  [`always ${LIT} <=> true`, /write '<->'/],
  [`always eventually ${LIT}`, /no liveness/],
  [`always eventually (${LIT})`, /no liveness/],
  [`eventually ${LIT}`, /no liveness/],
  [`always <> ${LIT}`, /no liveness/],
  [`always ${LIT} until true`, /no liveness/],
  [`always ${LIT} ~> true`, /no liveness/],
  [`[] ${LIT}`, /write 'always'/],
  ["always \\A i: true", /forall i:/],
  ["always forall i. true", /end in ':'/],
  ["always forall i in Lamp: true", /'where'/],
  ["always first !== last", /write '!='/],
  ["always first < 1 < last", /do not chain/],
  ["always True", /did you mean 'true'/],
  ["always true;", /no ';'/],
  ["always true # it's so", /a comment is written/],
  ["always true\ninvariant q: true", /property NAME: always/],
  ["always true\nrule r { Lamp[0].dim }", /write 'interaction'/],
])("'%s' gets one error that names the cause", (text, message) =>
  expect(readModel({ file: "m.ptm", text: `${LAMPS}property p: ${text}` }).diagnostics.list).toMatchObject([
    { line: expect.any(Number), message: expect.stringMatching(message) },
  ]),
);

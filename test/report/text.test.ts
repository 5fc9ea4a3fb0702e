import { detailLines } from "../../src/report/text.js";

test.each([
  ["m.cub", "line 3: 'N' is a counter", "a finite range for each counter"],
  ["m.sys", "set quantifiers", "state the property in the .ptm language"],
  ["m.cub", "the model is wide, because 'A' has two indices", "run check at single sizes"],
])("the advice for %s, unsupported as %s", (file, detail, advice) => {
  const result = {
    file,
    property: "p",
    seconds: 0,
    verdict: "unknown",
    reason: "unsupported",
    detail,
  } as const;
  expect(detailLines(result, true).join()).toContain(advice);
});

import { Diagnostics } from "../../src/syntax/diagnostic.js";
import { PTM_LEXICON } from "../../src/syntax/ptm/words.js";
import { tokenize } from "../../src/syntax/tokenize.js";

test.each(["\n", "\r\n", "\r"])("%j ends one line, and a comment", (end) => {
  const tokens = tokenize(`a // b${end}𝒳 c`, PTM_LEXICON, new Diagnostics("m.ptm", ""));
  expect(tokens.map(({ text, line, column }) => `${text} ${line}:${column}`)).toEqual([
    "a 1:1",
    "𝒳 2:1",
    "c 2:3",
    " 2:4",
  ]);
});

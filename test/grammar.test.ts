import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { readFileSync } from "node:fs";
import { BUILT_IN, RESERVED } from "../src/syntax/ptm/words.js";

const PATH = "editors/vscode/syntaxes/ptm.tmLanguage.json";

async function scopesIn(line) {
  await oniguruma.loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => textmate.parseRawGrammar(readFileSync(PATH, "utf8"), PATH),
  });
  const { tokens } = (await registry.loadGrammar("source.ptm"))!.tokenizeLine(line, null);
  return Object.fromEntries(
    tokens.map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes[1]]),
  );
}

test("declarations, keywords and comments get their scopes", async () => {
  expect(await scopesIn("interaction größer(i) where x == 12 /* not */ // forall")).toMatchObject({
    interaction: "storage.type.ptm",
    größer: "entity.name.function.ptm",
    where: "keyword.control.ptm",
    12: "constant.numeric.ptm",
    " not ": "comment.block.ptm",
    "// forall": "comment.line.double-slash.ptm",
  });
});

test.each([...RESERVED, ...BUILT_IN])("%s is coloured", async (word) => {
  expect((await scopesIn(`${word} ring`))[word]).toBeDefined();
});

// The tokens of a `.cub` file. Its comments nest and its numbers have signs, so it shares no lexicon.
import { LIMITS } from "../limits.js";
import { type ErrorSink, Scanner, type Token } from "../scanner.js";

const TOKEN =
  /([A-Za-z]\w*)|(-?\d+(?:\.\d*)?)|(#[1-9]\d*|<=>|:=|<>|<=|>=|=>|&&|\|\||[-+*=<>|:;,.?_()[\]{}])/y;
const COMMENT_EDGE = /\(\*|\*\)/g;

function endOfComment(text: string, start: number): number | undefined {
  COMMENT_EDGE.lastIndex = start;
  for (let depth = 0, edge = COMMENT_EDGE.exec(text); edge; edge = COMMENT_EDGE.exec(text))
    if ((depth += edge[0] === "(*" ? 1 : -1) === 0) return COMMENT_EDGE.lastIndex;
  return undefined;
}

export function tokenizeCub(text: string, diagnostics: ErrorSink): Token[] {
  const scanner = new Scanner(text, diagnostics);
  while (scanner.index < text.length) {
    const { index } = scanner;
    if (" \t\r\n".includes(text[index])) scanner.advanceTo(index + 1);
    else if (text.startsWith("(*", index)) {
      const end = endOfComment(text, index);
      if (end === undefined) scanner.refuse("this comment has no closing *)", text.length);
      else scanner.advanceTo(end);
    } else {
      TOKEN.lastIndex = index;
      const [token, name, number] = TOKEN.exec(text) ?? [];
      if (token === undefined) scanner.refuseCharacter();
      else if (token.length > LIMITS.nameLength)
        scanner.refuse(
          `this is too long: the limit is ${LIMITS.nameLength} characters`,
          index + token.length,
        );
      else scanner.emit(name ? "name" : number ? "number" : "symbol", token, token.length);
    }
  }
  scanner.emit("end", "", 0);
  return scanner.tokens;
}

import { parseCub } from "../syntax/cub/parseCub.js";
import { decode } from "../syntax/decode.js";
import { type Diagnostic, Diagnostics } from "../syntax/diagnostic.js";
import { LIMITS } from "../syntax/limits.js";
import { parsePtm } from "../syntax/ptm/parsePtm.js";
import { parseSys } from "../syntax/sys/parseSys.js";
import { checkCub } from "./cub/checkCub.js";
import type { Model } from "./model.js";
import { checkPtm } from "./ptm/checkPtm.js";
import { checkSys } from "./sys/checkSys.js";

/** A model's text. A name that ends in `.sys` or `.cub` selects that format; any other means `.ptm`. */
export interface Source {
  readonly file: string;
  readonly text: string | Uint8Array;
}

export interface Reading {
  /** Missing if there are errors. */
  readonly model?: Model;
  readonly diagnostics: Diagnostics;
}

export const formatOf = (file: string): "ptm" | "sys" | "cub" =>
  /\.sys$/i.test(file) ? "sys" : /\.cub$/i.test(file) ? "cub" : "ptm";

export function tooLarge(file: string, limit: number): Diagnostic {
  return { severity: "error", file, message: `the file is too large: the limit is ${limit / 2 ** 20} MB` };
}

export function readModel({ file, text: content }: Source): Reading {
  const refuse = (diagnostic: Diagnostic): Reading => {
    const diagnostics = new Diagnostics(file, "");
    diagnostics.list.push(diagnostic);
    return { diagnostics };
  };
  if (content.length > LIMITS.fileBytes) return refuse(tooLarge(file, LIMITS.fileBytes));
  const text = typeof content === "string" ? content.replace(/^\ufeff/, "") : decode(content);
  if (text === undefined)
    return refuse({ severity: "error", file, message: "this is a binary file, not UTF-8 or UTF-16 text" });

  const diagnostics = new Diagnostics(file, text);
  const name = file.replace(/^.*[\\/]/s, "").replace(/\.[^.]*$/, "");
  const check = <T>(
    items: T[],
    checker: (items: T[], name: string, diagnostics: Diagnostics) => Model | undefined,
  ): Model | undefined => {
    if (items.length === 0 && !diagnostics.hasErrors())
      diagnostics.error({ line: 1, column: 1 }, "the file holds no model");
    return diagnostics.hasErrors() ? undefined : checker(items, name, diagnostics);
  };
  const model = {
    ptm: () => check(parsePtm(text, diagnostics), checkPtm),
    sys: () => check(parseSys(text, diagnostics), checkSys),
    cub: () => check(parseCub(text, diagnostics), checkCub),
  }[formatOf(file)]();
  diagnostics.list.sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
  return { model: diagnostics.hasErrors() ? undefined : model, diagnostics };
}

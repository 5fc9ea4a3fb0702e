import { printModel } from "../model/printModel.js";
import { readModel } from "../model/readModel.js";

const SYS_SAMPLE = `Component Lamp <dark> { dark -> light -> lit  lit -> dim -> dark  dark -> rest -> dark }
Formula { light(i) broadcasting { o: o < i | last(o). rest(o) | dim(o) }; i ~= j. dim(i) & rest(succ(j)); }
assumption "wide" { "n > 2" } # at least three
property "row" { "ex1 x: x < n & x in lit & all1 y: (y + 1 < n => (y + 1 notin dark | y = x))" }
`;

const CUB_SAMPLE = `type st = Off | On type data (* a (* nested *) comment *)
var Home : proc var Mem : data var Level : int array A[proc] : st array Seen[proc, proc] : bool
init (p q) { A[p] = Off && Seen[p, q] = False && Home <> p && Level = 0 }
predicate quiet(x) { A[x] = Off || not (Level >= 2) }
unsafe (p q) { A[p] = On && if Level < 1 then A[q] = On else false }
transition up(p) requires { quiet(p) && forall_other j. A[j] = Off }
{ let m = Mem in A[j] := case | j = p : On | _ : A[j]; Seen[p, p] := True; Mem := m; Home := .; Level := 2 }
`;

/** Cuts, swaps and overwrites bytes as the noise says. */
function damage(text: string, noise: readonly number[]): Uint8Array {
  let bytes = [...new TextEncoder().encode(text)];
  for (let index = 0; index + 2 < noise.length; index += 3) {
    const [kind, a, b] = noise.slice(index, index + 3);
    const [at, other] = [a % (bytes.length + 1), b % (bytes.length + 1)];
    bytes = [
      bytes.slice(0, at),
      bytes.toSpliced(at, b % 8),
      bytes.toSpliced(at, 1, b % 256),
      bytes.toSpliced(at, 0, ...bytes.slice(other, other + 12)),
    ][kind % 4];
  }
  return Uint8Array.from(bytes);
}

/** Each parser must give a model or a located error, whatever they are fed. */
export function brokenParserLaw(text: string, noise: readonly number[]): string | undefined {
  const random = Uint8Array.from(noise, (value) => 1 + (value % 255));
  const inputs = [
    ["m.ptm", damage(text, noise)],
    ["m.sys", damage(SYS_SAMPLE, noise)],
    ["m.cub", damage(CUB_SAMPLE, noise)],
    ["m.cub", damage(CUB_SAMPLE, noise.slice(3, 6))],
    ["m.cub", random],
    ["m.ptm", random],
    ["m.sys", random],
  ] as const;
  for (const [file, bytes] of inputs) {
    const { model, diagnostics } = readModel({ file, text: bytes });
    const isLocated = diagnostics.list.every(
      ({ line = 0, column = 0 }) => (line >= 1 && column >= 1) || bytes.includes(0),
    );
    if ((model === undefined) !== diagnostics.hasErrors() || !isLocated)
      return `${file} with the bytes ${bytes.join()} gives neither`;
    if (model && !model.unsupported && !readModel({ file: "m.ptm", text: printModel(model) }).model)
      return `${file} with the bytes ${bytes.join()} is printed as no model`;
  }
  return undefined;
}

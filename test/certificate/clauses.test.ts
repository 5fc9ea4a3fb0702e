import { resolveClauses, storeClauses } from "../../src/certificate/clauses.js";
import { parseCertificate, validateInvariant } from "../../src/certificate/validate.js";
import { modelOf, source } from "../support.js";

const model = modelOf("topology line type T var p[i]: position? var d: T? var s[i]: 0..2");
const STORED: any = {
  kind: "clauses",
  pointers: [],
  clauses: [
    {
      names: [
        ["position", 2],
        ["T", 1],
      ],
      never: [
        ["p", [0], "in", [1, "none"]],
        ["d", [], "not in", [0]],
        ["s", ["others"], "in", ["0", "2"]],
        ["<", [1, 0], "in", ["true"]],
      ],
    },
  ],
};

test("a clause is stored as it was read", () => {
  expect(storeClauses(model, resolveClauses(model, validateInvariant(STORED, "invariant") as any))).toEqual(
    STORED,
  );
});

test.each([
  { pointers: 1 },
  { clauses: [{ names: [["position", 8]], never: [] }] },
  { clauses: [{ names: [], never: [["d", [], "is", []]] }] },
])("%j is damage", (change) => {
  expect(() => validateInvariant({ ...STORED, ...change }, "invariant")).toThrow(/must be/);
});

test("a certificate in another encoding says so", () => {
  const text = JSON.stringify({
    format: "paratrap-certificate",
    version: 2,
    invariants: [],
    proofs: [{ property: "größe", invariants: [] }],
  });
  expect(parseCertificate(source(Buffer.from(text, "latin1")))).toMatchObject({
    message: expect.stringMatching(/UTF-8/),
  });
  expect(parseCertificate(source(Buffer.from(text)))).toMatchObject({ version: 2 });
});

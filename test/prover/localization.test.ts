import { manyFlags } from "../../scripts/families.js";
import { certify, prove } from "../../src/index.js";
import { source } from "../support.js";

test.each([[undefined], [["windows"]], [["regular"]]])(
  "variables that do not matter are left out, using %s",
  async (using: any) => {
    const input = source(manyFlags(30));
    const { results, certificate } = await prove(input, { using, certificate: true });
    expect(results).toMatchObject([{ verdict: "proved" }]);
    expect(certificate).not.toContain("flag7");
    expect((await certify(input, source(certificate, "c.json"))).results).toMatchObject([
      { verdict: "proved" },
    ]);
    const broken = source(manyFlags(30).replace("and not busy[i] ", ""));
    expect((await certify(broken, source(certificate, "c.json"))).results).toMatchObject([
      { verdict: "rejected" },
    ]);
  },
);

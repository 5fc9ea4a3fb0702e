import { parseArguments } from "../../src/cli/arguments.js";

const parse = (line) => parseArguments(line.split(" "));

test.each([
  ["prove -", { files: ["-"] }],
  ["prove -- a.ptm --json", { files: ["a.ptm", "--json"] }],
  ["prove a.ptm b.ptm help", { files: ["a.ptm", "b.ptm", "help"] }],
  ["--json prove a.ptm --explain b.ptm", { json: true, explain: true, files: ["a.ptm", "b.ptm"] }],
  ["prove a.ptm --json=false", { json: false }],
  ["prove a.ptm --using traps --using=flows,windows", { using: ["traps", "flows", "windows"] }],
  ["prove a.ptm --property a=b --property=c=d", { properties: ["a=b", "c=d"] }],
  ["check a.ptm --size 3 --size 3..3", { size: { from: 3, to: 3 } }],
  ["fuzz --time-limit 2", { timeLimit: 2, files: [] }],
  ["help check", { help: "check" }],
])("'%s' loses nothing", (line, wanted) => expect(parse(line)).toMatchObject(wanted));

test.each([
  ["prove a.ptm --files b.ptm", /no option --files/],
  ["export a.ptm --file b.ptm --to ptm", /no option --file/],
  ["certify a.ptm b.json --proof c.json", /no option --proof/],
  ["certify a.ptm b.json -- c.json", /'c.json' is one argument too many/],
  ["crosscheck a.ptm --size 2 -- b.ptm", /'b.ptm' is one argument too many/],
  ["check a.ptm --size 3 --size 2", /--size is given twice/],
  ["prove a.ptm --junit a.xml --junit b.xml", /--junit is given twice/],
  ["export a.ptm --to mona --to ptm", /--to is given twice/],
  ["prove a.ptm --json --json=false", /--json is given twice/],
  ["prove a.ptm --json=1", /true or false/],
  ["prove a.ptm --explain=yes", /true or false/],
  ["prove a.ptm --version", /no option --version/],
  ["prove a.ptm --timeout --json", /needs a value/],
  ["prove a.ptm --timout 3", /did you mean '--timeout'/],
  ["proof a.ptm", /no command/],
  ["constructor a.ptm", /no command/],
])("'%s' is a usage error", (line, message) => expect(() => parse(line)).toThrow(message));

import js from "@eslint/js";
import tseslint from "typescript-eslint";

// Data flows down this list, and imports point up it. Folders in one entry are peers.
const LAYERS = [
  ["syntax"],
  ["model"],
  ["automata"],
  ["logic"],
  ["instance"],
  ["prover", "bounded"],
  ["verify"],
  ["export"],
  ["report", "differential"],
  ["cli"],
];

function importRules(folder, peers, below) {
  const forbidden = [
    ...peers.filter((peer) => peer !== folder),
    ...below,
    ...(folder === "automata" ? ["syntax", "model"] : []),
  ];
  const packages = [
    ...(folder === "bounded" ? [] : ["z3-solver"]),
    ...(folder === "differential" ? [] : ["fast-check"]),
  ];
  const patterns = [
    {
      group: [...forbidden.map((other) => `../${other}/*`), ...packages],
      message: "This import goes against the layering in docs/architecture.md.",
    },
  ];
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

const NODE_GLOBALS = Object.fromEntries(
  ["process", "console", "performance", "URL"].map((name) => [name, "readonly"]),
);

export default tseslint.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ["scripts/**"], languageOptions: { globals: NODE_GLOBALS } },
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
    },
  },
  {
    files: ["src/**"],
    ignores: ["src/cli/**"],
    rules: { "no-console": "error", "no-restricted-globals": ["error", "process"] },
  },
  LAYERS.flatMap((peers, layer) =>
    peers.map((folder) => importRules(folder, peers, LAYERS.slice(layer + 1).flat())),
  ),
);

import { builtinModules } from "node:module";
import js from "@eslint/js";
import tseslint from "typescript-eslint";

// Data flows down this list, and imports point up it. Folders in one entry are peers.
const LAYERS = [
  ["runtime"],
  ["collections"],
  ["syntax"],
  ["model", "automata", "sat"],
  ["instance"],
  ["logic"],
  ["checker", "bounded"],
  ["prover"],
  ["certificate"],
  ["explain"],
  ["verify"],
  ["export"],
  ["report"],
  ["differential", "editor"],
  ["cli"],
];

/** What a folder may not import although it stands higher in the list. */
const ALSO_FORBIDDEN = {
  automata: ["syntax/"],
  sat: ["syntax/"],
  // The referee reads the model as written.
  instance: ["automata/", "sat/", "model/miniscope", "model/effects"],
  logic: ["instance/"],
  checker: ["instance/"],
  prover: ["bounded/"],
  certificate: ["prover/", "bounded/", "instance/"],
};

const NODE_LOADERS = ["src/runtime/host.ts", "src/export/graphviz.ts"];

function importRules(folder, peers, below) {
  const paths = [...peers.filter((peer) => peer !== folder), ...below].map((other) => `${other}/`);
  const forbidden = [
    `^(\\..*/)?\\.\\./(${[...paths, ...(ALSO_FORBIDDEN[folder] ?? []), "index\\.js"].join("|")})`,
    ...(folder === "bounded" ? [] : ["^z3-solver"]),
    ...(folder === "differential" ? [] : ["^fast-check"]),
  ];
  const message = "This import goes against the layering in docs/architecture.md.";
  const rules = (regexes) => ({
    "no-restricted-imports": ["error", { patterns: regexes.map((regex) => ({ regex, message })) }],
    "no-restricted-syntax": [
      "error",
      { selector: "ImportExpression[source.type!='Literal']", message },
      ...regexes.map((regex) => ({
        selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\x2f")}/]`,
        message,
      })),
    ],
  });
  const files = [`src/${folder}/**`];
  if (folder === "cli") return { files, rules: rules(forbidden) };
  return [
    { files, rules: rules(forbidden) },
    {
      files,
      ignores: NODE_LOADERS,
      rules: rules([
        ...forbidden,
        `^(node:|(${builtinModules.map((name) => name.split("/")[0]).join("|")})$)`,
      ]),
    },
  ];
}

const NODE_GLOBALS = Object.fromEntries(
  ["process", "console", "performance", "URL"].map((name) => [name, "readonly"]),
);

export default tseslint.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ["scripts/**"], languageOptions: { globals: NODE_GLOBALS } },
  {
    files: ["editors/**"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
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
    ignores: ["src/cli/**", ...NODE_LOADERS],
    rules: {
      "no-console": "error",
      "no-restricted-globals": ["error", "process", "Buffer", "require", "setImmediate"],
    },
  },
  LAYERS.flatMap((peers, layer) =>
    peers.map((folder) => importRules(folder, peers, LAYERS.slice(layer + 1).flat())),
  ),
);

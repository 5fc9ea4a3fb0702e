// One page that needs no network and no other file.
import { instanceText } from "../explain/describe.js";
import type { Reason, Result, Violated } from "../explain/results.js";
import { automatonToDot, componentToDot } from "../export/dot.js";
import { escapeMarkup as text } from "../export/markup.js";
import type { Model } from "../model/model.js";
import { Printer } from "../model/printModel.js";
import { type Diagnostic, hasErrors } from "../syntax/diagnostic.js";
import { formatDiagnostic } from "./diagnostics.js";
import { SCRIPT, STYLE } from "./pageAssets.js";
import { drawExample } from "./picture.js";
import { callOf } from "./runText.js";
import { culpritText, detailLines, headline, KIND_NOUNS, toneOf } from "./text.js";

export interface Chapter {
  readonly file: string;
  readonly model: Model;
  readonly results: readonly Result[];
  /** The properties that an interruption left without all their results. */
  readonly unfinished: readonly string[];
}

/** Beyond this many states or edges a drawing helps nobody, and Graphviz takes minutes. */
const MAX_DRAWN = 80;

/** From DOT to SVG. Nothing if the drawing cannot be had; the page then says the same in text. */
export type Draw = (dot: string) => Promise<string | undefined>;

async function inlineSvg(draw: Draw, dot: string): Promise<string | undefined> {
  const svg = await draw(dot);
  return svg
    ?.slice(svg.indexOf("<svg"))
    .replace(/ id="[^"]*"|<title>.*?<\/title>| xmlns(:xlink)?="[^"]*"/g, "");
}

async function joined<T>(
  items: readonly T[],
  render: (item: T, index: number) => Promise<string>,
): Promise<string> {
  let html = "";
  for (const [index, item] of items.entries()) html += `${await render(item, index)}\n`;
  return html;
}

function runGrid(result: Violated): string {
  const { trace } = result;
  const heads = trace.map(
    (entry, step) =>
      `<th scope="col" data-step="${step}" data-call="${text(callOf(entry))}"><b>${step}</b><br>${text(callOf(entry))}</th>`,
  );
  const rows = Object.keys(trace[0].state).map((member) => {
    const cells = trace.map(
      ({ state }, step) =>
        `<td data-step="${step}"${step > 0 && trace[step - 1].state[member] !== state[member] ? ' class="changed"' : ""}>${text(state[member])}</td>`,
    );
    return `<tr><th scope="row">${text(member)}</th>${cells.join("")}</tr>`;
  });
  return `<div class="run" tabindex="0" role="group" aria-label="Counterexample">
<button data-by="-1" aria-label="Previous step">←</button><button data-by="1" aria-label="Next step">→</button>
<output aria-live="polite"></output> <span class="soft">(arrow keys, Home, End)</span>
<div class="scroll"><table><thead><tr><td></td>${heads.join("")}</tr></thead><tbody>${rows.join("\n")}</tbody></table></div></div>
${culpritText(result) && `<p>Broken at <code>${text(culpritText(result))}</code>.</p>`}`;
}

async function reasonCard(
  draw: Draw,
  model: Model,
  { kind, text: claim, pattern, example, automaton }: Reason,
): Promise<string> {
  let picture = example && drawExample(model.topology, example);
  if (automaton && model.topology !== "tree" && automaton.edges.length <= MAX_DRAWN)
    picture = await inlineSvg(draw, automatonToDot(automaton));
  if (automaton && picture === undefined) {
    const edges = automaton.edges.map(
      ({ from, to, letters }) => `${from.join(", ")} -> ${to} on ${letters.join(" | ")}`,
    );
    picture = `<details><summary>Its transitions; it accepts in ${automaton.accepting.join(", ")}</summary><pre>${text(edges.join("\n"))}</pre></details>`;
  }
  const general =
    pattern === undefined ? "" : `<br><span class="soft">At every size: ${text(pattern)}</span>`;
  return `<figure>${picture ?? ""}<figcaption><b>${KIND_NOUNS[kind]}${example ? `, ${text(instanceText(example))}` : ""}:</b> ${text(claim)}${general}</figcaption></figure>`;
}

async function evidence(draw: Draw, model: Model, result: Result): Promise<string> {
  if (result.verdict === "violated") return runGrid(result);
  if (result.verdict === "proved" && result.explanation?.length)
    return `<div class="cards">${await joined(result.explanation, (reason) => reasonCard(draw, model, reason))}</div>`;
  const lines = detailLines(result, true);
  return lines.length > 0 ? `<pre>${text(lines.join("\n"))}</pre>` : "";
}

async function chapter(
  draw: Draw,
  { file, model, results, unfinished }: Chapter,
  number: number,
): Promise<string> {
  const printer = new Printer(model);
  const verdict = (result: Result): string =>
    `<span class="${toneOf(result)}">${text(headline(result))}</span>`;
  const rows = results.map(
    (result, index) =>
      `<tr><td><a href="#r${number}-${index}">${text(result.property)}</a></td><td>${verdict(result)}</td><td class="soft">${result.seconds} s</td></tr>`,
  );
  rows.push(
    ...unfinished.map(
      (name) => `<tr><td>${text(name)}</td><td class="open">not checked to the end</td><td></td></tr>`,
    ),
  );
  const sections = await joined(results, async (result, index) => {
    const property = model.properties.find(
      ({ name, unsupported }) => name === result.property && unsupported === undefined,
    );
    const statement = property
      ? `<p><code>${property.mode} ${text(printer.formula(property.formula))}</code></p>`
      : "";
    return `<h3 id="r${number}-${index}">${text(result.property)}: ${verdict(result)}</h3>${statement}${await evidence(draw, model, result)}`;
  });
  const variables = model.components.flatMap((component, index) =>
    component.variable ? [printer.component(component, index)] : [],
  );
  const types = [...printer.types.values()].map(
    ({ name, values }) => `type ${name}${values.length > 0 ? ` = ${values.join(" | ")}` : ""}`,
  );
  const declarations = [
    ...types,
    ...variables,
    ...model.initial.map(({ formula }) => `initial ${printer.formula(formula)}`),
  ];
  const machines = await joined(
    model.components.filter(({ variable }) => !variable),
    async (component, index) => {
      const picture =
        (component.states.length <= MAX_DRAWN
          ? await inlineSvg(draw, componentToDot(component))
          : undefined) ?? `<pre>${text(printer.component(component, index))}</pre>`;
      return `<figure><figcaption><b>${text(component.name)}${component.index === undefined ? "" : `[${text(component.index)}]`}</b></figcaption>${picture}</figure>`;
    },
  );
  return `<section><h1>${text(model.name)}</h1><p class="soft">${text(file)} · ${model.topology}, size ≥ ${model.leastSize}</p>
<h2>Verdicts</h2><table><tbody>${rows.join("\n")}</tbody></table>${sections}
${machines && `<h2>Components</h2><p class="soft">Initial states are blue. Moves that change nothing are not drawn.</p><div class="cards">${machines}</div>`}
${declarations.length > 0 ? `<h2>Variables and the start</h2><pre>${text(declarations.join("\n"))}</pre>` : ""}
<h2>Interactions</h2><pre>${text(model.interactions.map((interaction) => printer.interaction(interaction)).join("\n"))}</pre></section>`;
}

export async function toHtml(
  chapters: readonly Chapter[],
  diagnostics: readonly Diagnostic[],
  draw: Draw,
): Promise<string> {
  const banner = chapters.some(({ unfinished }) => unfinished.length > 0)
    ? '<p class="open" role="alert"><b>This run was interrupted and cut short. Not every property was checked.</b></p>'
    : hasErrors(diagnostics)
      ? '<p class="bad" role="alert"><b>This run had errors, listed at the end. Not everything was checked.</b></p>'
      : "";
  const notes =
    diagnostics.length > 0
      ? `<h2>Warnings and errors</h2><pre>${text(diagnostics.map((each) => formatDiagnostic(each)).join(""))}</pre>`
      : "";
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${text(chapters.map(({ model }) => model.name).join(", "))} · paratrap</title><style>${STYLE}</style></head>
<body>${banner}${await joined(chapters, (each, number) => chapter(draw, each, number))}${notes}<script>${SCRIPT}</script></body></html>
`;
}

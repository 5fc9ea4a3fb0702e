// The page: it keeps the text, and has a fresh worker prove each version of it.
import type { Model } from "../../model/model.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { load } from "../../verify/load.js";
import { runByHand } from "./byHand.js";
import { CodeEditor } from "./codeEditor.js";
import { button, byId, element } from "./dom.js";
import { verdictCard } from "./verdictView.js";
import type { WorkerMessage } from "./worker.js";

/** Filled in by the build. */
declare const WORKER_SOURCE: string;
declare const BUNDLED_MODELS: Readonly<Record<string, string>>;

const STORAGE_KEY = "paratrap-model";
const FIRST_MODEL = "semaphore";
const PAUSE_MS = 250;

/** A browser may refuse storage to a file. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const linkedText = (): string | null => new URLSearchParams(location.hash.slice(1)).get("model");
const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
const [verdicts, faults, stopButton, sizeInput] = [
  byId("verdicts"),
  byId("faults"),
  byId<HTMLButtonElement>("stop"),
  byId<HTMLInputElement>("size"),
];
let model: Model | undefined;
let worker: Worker | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let seed = 1;

function halt(): void {
  clearTimeout(timer);
  worker?.terminate();
  worker = undefined;
  stopButton.disabled = true;
  for (const label of verdicts.querySelectorAll(".waiting .verdict")) label.textContent = "stopped";
}

function showFaults(diagnostics: readonly Diagnostic[]): void {
  editor.mark(diagnostics);
  faults.replaceChildren(
    ...diagnostics.map((fault) =>
      element(
        "li",
        { className: fault.severity === "error" ? "bad" : "open" },
        button(`Line ${fault.line ?? 1}`, () => editor.goTo(fault)),
        ` ${fault.severity}: ${fault.message}`,
      ),
    ),
  );
}

function showByHand(): void {
  const size = Math.max(1, Math.min(sizeInput.valueAsNumber || 1, Number(sizeInput.max)));
  if (byId<HTMLDetailsElement>("hand").open)
    byId("by-hand").replaceChildren(
      model ? runByHand(model, Math.floor(size), seed) : "Mend the errors first.",
    );
}

function check(): void {
  const source = { file: "playground.ptm", text: editor.text };
  const { loaded, diagnostics } = load(source);
  const current = (model = loaded[0]?.model);
  showFaults(diagnostics);
  showByHand();
  if (!current) return;
  const cards = new Map(
    current.properties.map(({ name }) => [name, verdictCard(current, name, undefined, "checking…")]),
  );
  verdicts.replaceChildren(...cards.values());
  const own = (worker = new Worker(workerUrl));
  own.onmessage = ({ data }: MessageEvent<WorkerMessage>): void => {
    if (own !== worker) return;
    if ("result" in data)
      return cards
        .get(data.result.property)
        ?.replaceWith(verdictCard(current, data.result.property, data.result, ""));
    showFaults(data.diagnostics);
    halt();
  };
  own.onerror = halt;
  own.postMessage(source);
  stopButton.disabled = false;
}

function onEdit(): void {
  halt();
  verdicts.replaceChildren();
  byId("note").textContent = "";
  attempt(() => localStorage.setItem(STORAGE_KEY, editor.text));
  // A link that was edited no longer says what is here.
  if (linkedText() !== editor.text) history.replaceState(null, "", location.pathname + location.search);
  timer = setTimeout(check, PAUSE_MS);
}

async function share(): Promise<void> {
  history.replaceState(null, "", `#${new URLSearchParams({ model: editor.text })}`);
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  byId("note").textContent = isCopied ? "The link is copied." : "The link is in the address bar.";
}

const editor = new CodeEditor(
  byId("editor"),
  linkedText() ?? attempt(() => localStorage.getItem(STORAGE_KEY)) ?? BUNDLED_MODELS[FIRST_MODEL],
  onEdit,
);
const picker = byId<HTMLSelectElement>("models");
picker.append(...Object.keys(BUNDLED_MODELS).map((value) => element("option", { value }, value)));
picker.onchange = (): void => editor.replace(BUNDLED_MODELS[picker.value]);
stopButton.onclick = halt;
sizeInput.oninput = byId("hand").ontoggle = showByHand;
byId("share").onclick = share;
byId("restart").onclick = (): void => {
  seed++;
  showByHand();
};
addEventListener("hashchange", () => editor.replace(linkedText() ?? editor.text));
check();

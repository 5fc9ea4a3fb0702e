// The style and the script of the HTML report. Neither holds any text of the user's.

export const STYLE = `
:root { --ink: #1f2933; --soft: #52606d; --rule: #d9dee4; --good: #116c3b; --bad: #b3261e; --open: #8a5a00; --mark: #1d5fbf; }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: #fff; max-width: 70rem; margin: 0 auto; padding: 1.5rem; }
h1 { font-size: 1.7rem; margin: 1rem 0 0; } h2 { font-size: 1.2rem; margin: 2rem 0 .6rem; border-bottom: 1px solid var(--rule); }
h3 { font-size: 1rem; margin: 1.6rem 0 .3rem; } p { margin: .4rem 0; } a { color: var(--mark); }
code, pre, .run table { font: 13px/1.5 ui-monospace, monospace; } pre { white-space: pre-wrap; background: #f5f7fa; padding: .7rem; border-radius: 6px; }
table { border-collapse: collapse; } th, td { text-align: left; padding: .25rem .8rem; border-bottom: 1px solid var(--rule); }
.soft { color: var(--soft); } .good { color: var(--good); } .bad { color: var(--bad); } .open { color: var(--open); }
.cards { display: flex; flex-wrap: wrap; gap: .8rem; align-items: flex-start; }
figure { margin: 0; padding: .7rem .9rem; border: 1px solid var(--rule); border-radius: 8px; box-sizing: border-box; max-width: 100%; }
figure svg { display: block; max-width: 100%; height: auto; margin: .3rem auto; } figcaption { width: 0; min-width: max(100%, 22rem); font-size: 13px; overflow-wrap: anywhere; }
.example path { fill: none; stroke: #9aa5b1; stroke-width: 1.5; } .example text { text-anchor: middle; font: 12px ui-monospace, monospace; }
.example .in { fill: #cfe3ff; stroke: var(--mark); stroke-width: 2; } .example .out { fill: #fff; stroke: #9aa5b1; } .example .place { fill: var(--mark); }
.run { border: 1px solid var(--rule); border-radius: 8px; padding: .7rem; } .run:focus { outline: 2px solid var(--mark); }
.scroll { overflow-x: auto; margin-top: .5rem; } .run td { color: #68737f; } .run th, .run td { white-space: nowrap; padding: .2rem .6rem; }
.run thead th { cursor: pointer; font-weight: normal; vertical-align: top; } .run tbody th { position: sticky; left: 0; background: #fff; }
.run td.changed { color: var(--ink); font-weight: bold; } .run .current { background: #fff3c4; color: var(--ink); }
button { font: inherit; padding: .1rem .7rem; margin-right: .3rem; }
`;

export const SCRIPT = `
for (const run of document.querySelectorAll(".run")) {
  const heads = [...run.querySelectorAll("thead [data-step]")];
  let step = 0;
  const show = (wanted, scroll = true) => {
    step = Math.max(0, Math.min(heads.length - 1, wanted));
    for (const cell of run.querySelectorAll("[data-step]")) cell.classList.toggle("current", Number(cell.dataset.step) === step);
    run.querySelector("output").textContent = "Step " + step + " of " + (heads.length - 1) + ": " + heads[step].dataset.call;
    if (scroll) heads[step].scrollIntoView({ block: "nearest", inline: "center" });
  };
  run.addEventListener("keydown", (event) => {
    const wanted = { ArrowRight: step + 1, ArrowLeft: step - 1, Home: 0, End: heads.length }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    show(wanted);
  });
  run.addEventListener("click", ({ target }) => {
    const chosen = target.closest("[data-step], [data-by]")?.dataset;
    if (chosen) show(chosen.by ? step + Number(chosen.by) : Number(chosen.step));
  });
  show(0, false);
}
`;

// A set of places, drawn on the small ring, line, clique or tree of its example.
import type { Reason } from "../explain/results.js";
import { escapeMarkup } from "../export/markup.js";
import type { Topology } from "../model/model.js";
import { splitMember } from "./runText.js";

type Example = NonNullable<Reason["example"]>;

const LINE_HEIGHT = 16;
const CHARACTER_WIDTH = 7.3;
const RADIUS = 18;
const LINE_LENGTH = 24;

/** Breaks a long list of states after a bar. */
function wrap(caption: string): string[] {
  const lines = [""];
  for (const piece of caption.split(/(?<=[| ])/)) {
    if (lines[lines.length - 1].length + piece.length > LINE_LENGTH && lines[lines.length - 1])
      lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines;
}

export function drawExample(topology: Topology, { size, positions, places, constants }: Example): string {
  const names = positions ?? Array.from({ length: size }, (_, position) => String(position));
  const captionOf = (position: string | undefined): string[] => [
    ...places
      .filter(({ member }) => splitMember(member)[1] === position)
      .flatMap(({ member, states, text }) => wrap(text ?? `${splitMember(member)[0]} ${states.join("|")}`)),
    ...Object.keys(constants)
      .filter((name) => String(constants[name]) === position)
      .map((name) => `(${name})`),
  ];
  const captions = names.map(captionOf);
  const singles = captionOf(undefined);
  const cell = Math.max(70, ...captions.flat().map(({ length }) => length * CHARACTER_WIDTH + 14));
  const lines = Math.max(1, ...captions.map(({ length }) => length));
  const level = 2 * RADIUS + 26 + lines * LINE_HEIGHT;
  const top = singles.length * LINE_HEIGHT + RADIUS + (topology === "ring" || topology === "clique" ? 34 : 6);

  const path = (name: string): string => (name === "root" ? "" : name);
  // With "M" for the node itself, sorting the paths gives the order from left to right.
  const columns = positions ? names.map((name) => `${path(name)}M`).sort() : [];
  const points = names.map((name, index) => ({
    x: cell * ((positions ? columns.indexOf(`${path(name)}M`) : index) + 0.5),
    y: top + (positions ? path(name).length * level : 0),
  }));
  const link = (a: number, b: number): string => {
    const [from, to] = [points[a], points[b]];
    return positions ? `M${from.x} ${from.y}H${to.x}V${to.y}` : `M${from.x} ${from.y}H${to.x}`;
  };
  const arch = (a: number, b: number): string =>
    `M${points[a].x} ${top}C${points[a].x} ${top - 56} ${points[b].x} ${top - 56} ${points[b].x} ${top}`;
  const links = names.flatMap((name, index) => {
    if (index === 0) return topology === "ring" && size > 1 ? [arch(0, size - 1)] : [];
    if (positions) return [link(names.indexOf(name.slice(0, -1) || "root"), index)];
    return [
      link(index - 1, index),
      ...(topology === "clique" ? names.slice(0, index - 1).map((_, other) => arch(other, index)) : []),
    ];
  });
  const text = (x: number, y: number, content: string, style: string): string =>
    `<text class="${style}" x="${x}" y="${y}">${escapeMarkup(content)}</text>`;
  const width = Math.max(cell * size, ...singles.map(({ length }) => length * CHARACTER_WIDTH + 14));
  const nodes = points.map(({ x, y }, index) =>
    [
      `<circle class="${captions[index].length > 0 ? "in" : "out"}" cx="${x}" cy="${y}" r="${RADIUS}"/>`,
      text(x, y + 4, names[index], "position"),
      ...captions[index].map((caption, line) =>
        text(x, y + RADIUS + LINE_HEIGHT * (line + 1), caption, "place"),
      ),
    ].join(""),
  );
  const height = Math.max(...points.map(({ y }) => y)) + RADIUS + lines * LINE_HEIGHT + 8;
  const heading = singles.map((single, line) =>
    text(width / 2, LINE_HEIGHT * (line + 1) - 3, single, "place"),
  );
  return `<svg class="example" role="img" aria-label="The places on a ${topology} of size ${size}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"><path d="${links.join("")}"/>${heading.join("")}${nodes.join("")}</svg>`;
}

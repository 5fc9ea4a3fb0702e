import { readdirSync, readFileSync } from "node:fs";

/** The licence of each package that went into a bundle. */
export function licencesOf({ inputs }) {
  const bundled = new Set(
    Object.keys(inputs).flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  );
  const notices = [...bundled].map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
  });
  return notices.join("\n\n");
}

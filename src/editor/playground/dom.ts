/** A string among the children becomes text, never markup. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (label: string, onclick: () => void): HTMLButtonElement =>
  element("button", { type: "button", onclick }, label);

export const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

/** The certificate is whole, but it speaks of something that this model does not have. */
export class Mismatch extends Error {}

export function indexIn(names: readonly string[], name: string, complaint: string): number {
  const index = names.indexOf(name);
  if (index < 0) throw new Mismatch(`${complaint} '${name}'`);
  return index;
}

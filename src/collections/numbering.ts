/** Gives consecutive numbers to values, one for each key. */
export class Numbering<K, V = K> {
  readonly values: V[] = [];
  private readonly numbers = new Map<K, number>();

  of(key: K, value: V): number {
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.values.push(value) - 1));
    return number;
  }

  find(key: K): number | undefined {
    return this.numbers.get(key);
  }
}

/** The map's value for `key`, made and kept if it is missing. */
export function cached<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

// Safari has the copying methods of arrays only from version 16.
const copies = {
  toReversed<T>(this: T[]): T[] {
    return [...this].reverse();
  },
  toSorted<T>(this: T[], compare?: (a: T, b: T) => number): T[] {
    return [...this].sort(compare);
  },
  toSpliced<T>(this: T[], start: number, count = Infinity, ...added: T[]): T[] {
    const copy = [...this];
    copy.splice(start, count, ...added);
    return copy;
  },
  with<T>(this: T[], index: number, value: T): T[] {
    return Object.assign([...this], { [index < 0 ? this.length + index : index]: value });
  },
};

for (const [name, value] of Object.entries(copies)) {
  if (!(name in Array.prototype)) Object.defineProperty(Array.prototype, name, { value, writable: true, configurable: true });
}

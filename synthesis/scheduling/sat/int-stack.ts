type Numbers = Int8Array | Int32Array | Float64Array;

/** The array itself if it has room for `size` entries, and otherwise a longer copy. */
export function withRoom<T extends Numbers>(array: T, size: number): T {
  if (size <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(Math.max(size, 2 * array.length));
  longer.set(array);
  return longer;
}

/** A growing list of whole numbers. `data` is replaced when it grows. */
export class IntStack {
  data = new Int32Array(64);
  size = 0;

  push(value: number): void {
    if (this.size === this.data.length) this.reserve(1);
    this.data[this.size++] = value;
  }

  pop(): number {
    return this.data[--this.size];
  }

  reserve(more: number): void {
    this.data = withRoom(this.data, this.size + more);
  }

  /** Valid until the next change. */
  view(): Int32Array {
    return this.data.subarray(0, this.size);
  }
}

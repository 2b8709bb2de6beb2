/** A growing list of 32-bit integers. Every index that was never set reads as 0. */
export class IntList {
  length = 0;
  private values = new Int32Array(16);

  get(index: number): number {
    return index < this.length ? this.values[index] : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.values.length) {
      const larger = new Int32Array(2 * index);
      larger.set(this.values);
      this.values = larger;
    }
    if (index >= this.length) this.length = index + 1;
    this.values[index] = value;
  }

  push(value: number): void {
    this.set(this.length, value);
  }

  /** Shares its memory with the list until the list next grows. */
  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}

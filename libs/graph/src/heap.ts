/** Integers by ascending key; of equal keys, the lower integer first. */
export class Heap {
  size = 0;
  private keys = new Float64Array(16);
  private values = new Int32Array(16);

  get topKey(): number {
    return this.keys[0];
  }

  get top(): number {
    return this.values[0];
  }

  push(key: number, value: number): void {
    if (this.size === this.keys.length) this.grow();
    const { keys, values } = this;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (keys[parent] < key || (keys[parent] === key && values[parent] < value)) break;
      keys[at] = keys[parent];
      values[at] = values[parent];
      at = parent;
    }
    keys[at] = key;
    values[at] = value;
  }

  /** The value at a place in the heap. Place 0 is the top, and early places tend to hold low keys. */
  at(place: number): number {
    return this.values[place];
  }

  /** Removes the value at a place. */
  take(place: number): number {
    const { keys, values } = this;
    const value = values[place];
    for (let at = place; at > 0; at = (at - 1) >> 1) {
      keys[at] = keys[(at - 1) >> 1];
      values[at] = values[(at - 1) >> 1];
    }
    this.pop();
    return value;
  }

  pop(): number {
    const { keys, values } = this;
    const top = values[0];
    const size = --this.size;
    const key = keys[size];
    const value = values[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      const right = child + 1;
      if (
        right < size &&
        (keys[right] < keys[child] || (keys[right] === keys[child] && values[right] < values[child]))
      ) {
        child = right;
      }
      if (key < keys[child] || (key === keys[child] && value < values[child])) break;
      keys[at] = keys[child];
      values[at] = values[child];
      at = child;
    }
    keys[at] = key;
    values[at] = value;
    return top;
  }

  private grow(): void {
    const { keys, values } = this;
    this.keys = new Float64Array(2 * this.size);
    this.values = new Int32Array(2 * this.size);
    this.keys.set(keys);
    this.values.set(values);
  }
}

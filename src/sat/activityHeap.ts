// The order of decisions (VSIDS; Moskewicz et al. 2001): the variable that recent conflicts name most. Logarithmic.

const OUTSIDE = -1;

export class ActivityHeap {
  private readonly heap: number[] = [];
  /** By variable: its place in the heap. */
  private readonly places: number[] = [];
  private readonly activity: number[] = [];
  private increment = 1;

  add(): void {
    this.activity.push(0.5 / (1 + this.places.length));
    this.restore(this.places.push(OUTSIDE) - 1);
  }

  restore(variable: number): void {
    if (this.places[variable] === OUTSIDE) this.raise(variable, this.heap.length);
  }

  private raise(variable: number, from: number): void {
    const { heap, places, activity } = this;
    let at = from;
    for (; at > 0 && activity[heap[(at - 1) >> 1]] < activity[variable]; at = (at - 1) >> 1)
      places[(heap[at] = heap[(at - 1) >> 1])] = at;
    places[(heap[at] = variable)] = at;
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.places[variable] >= 0) this.raise(variable, this.places[variable]);
  }

  decay(): void {
    if ((this.increment *= 1.05) < 1e100) return;
    for (const variable of this.activity.keys()) this.activity[variable] /= this.increment;
    this.increment = 1;
  }

  /** The negation of the most active variable that has no value yet. */
  next(holds: readonly number[]): number | undefined {
    const { heap, places, activity } = this;
    while (heap.length > 0) {
      const top = heap[0];
      const last = heap.pop() as number;
      let at = 0;
      for (let child = 1; child < heap.length; child = 2 * at + 1) {
        if (child + 1 < heap.length && activity[heap[child + 1]] > activity[heap[child]]) child++;
        if (activity[heap[child]] <= activity[last]) break;
        places[(heap[at] = heap[child])] = at;
        at = child;
      }
      if (heap.length > 0) places[(heap[at] = last)] = at;
      places[top] = OUTSIDE;
      if (!holds[2 * top] && !holds[2 * top + 1]) return 2 * top + 1;
    }
    return undefined;
  }
}

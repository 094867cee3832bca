import type { PhysicalGraph } from "../graph.ts";

/**
 * Keeps a mean for each set of siblings: the drops of one graph that have the same name and class, such as the
 * instances of a scattered node or the jobs of one transformation. Drops without a name must share a template.
 */
export class Siblings {
  private readonly templateOf: Int32Array;
  /** Per template, the first template of its set. */
  private readonly setOf: Int32Array;
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;

  constructor({ templates, templateOf }: PhysicalGraph) {
    const firstWith = new Map<string, number>();
    this.templateOf = templateOf;
    this.setOf = Int32Array.from(templates, ({ name, dropclass }, template) => {
      if (name === "") return template;
      const key = `${dropclass} ${name}`;
      if (!firstWith.has(key)) firstWith.set(key, template);
      return firstWith.get(key) as number;
    });
    this.sums = new Float64Array(templates.length);
    this.counts = new Float64Array(templates.length);
  }

  add(drop: number, value: number): void {
    const set = this.setOf[this.templateOf[drop]];
    this.sums[set] += value;
    this.counts[set]++;
  }

  /** NaN while nothing has been added for the drop or a sibling. */
  meanFor(drop: number): number {
    const set = this.setOf[this.templateOf[drop]];
    return this.sums[set] / this.counts[set];
  }
}

import { InputError, type Problem } from "@freshet/input/problems";

/** What the passes find wrong, kept so that the user hears all of it at once. */
export class Findings {
  private readonly problems: Problem[] = [];
  private readonly notes: Problem[] = [];
  private readonly obstacles: Problem[] = [];
  private readonly willRun: boolean;

  constructor(willRun: boolean) {
    this.willRun = willRun;
  }

  problem(problem: Problem): void {
    this.problems.push(problem);
  }

  /** Something that stops a real run, but not a simulated one. */
  obstacle(problem: Problem): void {
    this.obstacles.push(problem);
  }

  warn(warning: Problem): void {
    this.notes.push(warning);
  }

  /** The result of `read`, or undefined once its problems are noted. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) this.problem(problem);
      return undefined;
    }
  }

  /** Throws if a file could not be read: everything in it would look missing to the passes that follow. */
  checkReading(): void {
    if (this.problems.length > 0) this.check();
  }

  /** Throws if there is anything that stops what the user asked for. */
  check(): void {
    const all = this.willRun ? [...this.problems, ...this.obstacles] : this.problems;
    if (all.length > 0) throw new InputError(all);
  }

  get warnings(): Problem[] {
    const [first, ...others] = this.obstacles;
    if (!first) return this.notes;
    const more = others.length > 0 ? ` This and ${others.length} more such problems would stop a real run.` : "";
    return [...this.notes, { ...first, remedy: first.remedy + more }];
  }
}

import { InputError, type Problem } from "@freshet/input/problems";

/** What the passes find wrong, kept so that the user hears all of it at once. */
export class Findings {
  private readonly problems: Problem[] = [];
  private readonly notes: Problem[] = [];
  private readonly obstacles: Problem[] = [];
  private readonly ignored = new Set<string>();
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

  /** Notes a profile, property or flag that could change a result and is not honoured. */
  ignore(name: string): void {
    this.ignored.add(name);
  }

  /** One warning that names all of those. */
  warnOfIgnored(file: string): void {
    if (this.ignored.size === 0) return;
    const message = `these settings are ignored: ${[...this.ignored].sort().join(", ")}`;
    this.warn({ file, place: "", message, remedy: "See that the results do not depend on them." });
  }

  /** Takes over the warnings of a trial, unless that has met a problem or an obstacle. It says whether it has. */
  adopt(trial: Findings): boolean {
    if (trial.problems.length + trial.obstacles.length > 0) return false;
    for (const warning of trial.notes) this.warn(warning);
    for (const name of trial.ignored) this.ignore(name);
    return true;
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

import { statSync, utimesSync } from "node:fs";
import { afterAll, beforeAll, expect, it } from "vitest";
import { Random } from "../../support/random.ts";
import { data, file, type Spec } from "../../support/specs.ts";
import { type Stack, startStack } from "../../support/stack.ts";
import { Project } from "./project.ts";

const AGENTS = 3;
const SEEDS = Number(process.env.FRESHET_REUSE_SEEDS ?? 4);
const FIRST_SEED = Number(process.env.FRESHET_TEST_SEED ?? 1);
const ROUNDS = 8;
const SOURCES = ["in0", "in1"];

/** What a step does with the text of its inputs. Counting and sorting often give the same bytes for other inputs. */
const OPERATIONS: Record<string, (lines: string[]) => string[]> = {
  cat: (lines) => lines,
  tac: (lines) => lines.toReversed(),
  "wc -l": (lines) => [String(lines.length)],
  "LC_ALL=C sort -u": (lines) => [...new Set(lines)].sort(),
};

interface Step {
  readonly name: string;
  operation: string;
  /** Changes the command, but not what it writes. */
  remark: number;
  inputs: string[];
  inMemory: boolean;
  node?: string;
}

let stack: Stack;

beforeAll(async () => {
  stack = await startStack(["--agents", String(AGENTS), "--cores", "1"]);
});
afterAll(() => stack.stop());

/** A pipeline that is edited at random, and the simple model: a step runs unless it has run on these bytes before. */
class Pipeline {
  readonly steps: Step[] = [];
  private readonly sources = new Map<string, { path: string; line: string }>();
  private readonly done = new Set<string>();
  private prefix = "";

  constructor(
    private readonly random: Random,
    private readonly project: Project,
  ) {
    for (const name of SOURCES) this.writeSource(name, name);
    for (let count = 0; count < 6; count++) this.addStep();
  }

  edit(): void {
    const { random } = this;
    const [at, source] = [random.below(this.steps.length), random.pick(SOURCES)];
    const step = this.steps[at];
    const { path, line } = this.sources.get(source) as { path: string; line: string };
    random.pick([
      () => Object.assign(step, { operation: random.pick(Object.keys(OPERATIONS)) }),
      () => Object.assign(step, { remark: random.below(2) }),
      () => Object.assign(step, { inputs: this.pickInputs(at) }),
      () => Object.assign(step, { node: `agent-${random.below(AGENTS)}` }),
      () => this.addStep(),
      () => Object.assign(this, { prefix: `v${random.below(100)}-` }),
      () => utimesSync(this.project.path(path), 9, random.below(1_000)),
      () => this.writeSource(source, `${path}-moved`, line),
      () => {
        const { atime, mtime } = statSync(this.project.path(path));
        this.writeSource(source, path);
        utimesSync(this.project.path(path), atime, mtime);
      },
    ])();
  }

  outputOf(name: string): string {
    return `${this.prefix}${name}-out`;
  }

  graph(): Spec[] {
    const { project } = this;
    const sources = [...this.sources].map(([name, { path }]) =>
      file(this.outputOf(name), { filepath: project.path(path) }),
    );
    const steps = this.steps.flatMap(({ name, operation, remark, inputs, inMemory, node }) => {
      const command = `cat ${inputs.map((_, at) => `%i${at}`).join(" ")} | ${operation} > %o0 # ${remark}`;
      const oids = inputs.map((input) => this.outputOf(input));
      const keys = { oid: this.prefix + name, ...(node && { node }) };
      return [
        project.step(name, command, oids, [this.outputOf(name)], keys),
        (inMemory ? data : file)(this.outputOf(name)),
      ];
    });
    return [...sources, ...steps];
  }

  /** What each step must write, and which must run. */
  expect(rerun: readonly string[]): { texts: string[]; ran: string } {
    const lines = new Map([...this.sources].map(([name, { line }]) => [name, [line]]));
    const forced = new Set(rerun);
    const ran: string[] = [];
    for (const { name, operation, remark, inputs } of this.steps) {
      const kinds = inputs.map((input) => this.isInMemory(input));
      const work = JSON.stringify([name, operation, remark, kinds, inputs.map((input) => lines.get(input))]);
      if (inputs.some((input) => forced.has(input))) forced.add(name);
      if (forced.has(name) || !this.done.has(work)) ran.push(name);
      this.done.add(work);
      // A command counts its files before its memory drops.
      const inOrder = inputs.toSorted((a, b) => Number(this.isInMemory(a)) - Number(this.isInMemory(b)));
      lines.set(name, OPERATIONS[operation](inOrder.flatMap((input) => lines.get(input) as string[])));
    }
    return { texts: this.steps.map(({ name }) => `${lines.get(name)?.join("\n")}\n`), ran: ran.sort().join(" ") };
  }

  private isInMemory(name: string): boolean {
    return this.steps.some((step) => step.name === name && step.inMemory);
  }

  private writeSource(name: string, path: string, line = this.random.pick(["ash", "elm", "oak"])): void {
    this.project.write(path, `${line}\n`);
    this.sources.set(name, { path, line });
  }

  private addStep(): void {
    const { random, steps } = this;
    const [operation, inputs] = [random.pick(Object.keys(OPERATIONS)), this.pickInputs(steps.length)];
    steps.push({ name: `step${steps.length}`, operation, remark: 0, inputs, inMemory: random.percent(30) });
  }

  private pickInputs(position: number): string[] {
    const earlier = [...SOURCES, ...this.steps.slice(0, position).map(({ name }) => name)];
    return [...new Set([this.random.pick(earlier), this.random.pick(earlier)])];
  }
}

it.each(Array.from({ length: SEEDS }, (_, at) => FIRST_SEED + at))(
  "gives the bytes of a full run after random edits, and runs just what the model says, with seed %i",
  async (seed) => {
    const [random, project] = [new Random(seed), new Project(stack)];
    const pipeline = new Pipeline(random, project);
    for (let round = 0; round <= ROUNDS; round++) {
      const isFull = round === 0 || round === ROUNDS;
      if (!isFull) for (let edits = random.below(3); edits >= 0; edits--) pipeline.edit();
      const rerun = !isFull && random.percent(20) ? [random.pick(pipeline.steps).name] : [];
      const expected = pipeline.expect(isFull ? pipeline.steps.map(({ name }) => name) : rerun);
      const { ran, text, why } = await project.run(pipeline.graph(), { reuse: !isFull, rerun });
      const texts = await Promise.all(pipeline.steps.map(({ name }) => text(pipeline.outputOf(name))));
      expect({ texts, ran }, `round ${round}: ${JSON.stringify(why)}`).toEqual(expected);
    }
  },
);

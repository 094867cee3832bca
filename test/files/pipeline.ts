import { createHash } from "node:crypto";
import { join } from "node:path";
import type { Random } from "../support/random.ts";
import { app, bash, CLASSES, data, file, type Spec } from "../support/specs.ts";

const DIRECTORY = "dlg.data.drops.directory.DirectoryDROP";

/** A file's text under the empty name, or a folder's files by name. */
export type Files = Map<string, string>;

export interface Surroundings {
  /** Folders for this pipeline alone: one that every agent sees, and one that may be on each agent's own disk. */
  shared: string;
  local: string;
  /** Where commands note that they have failed once, and what they have read if the model disagrees. */
  notes: string;
  agents: readonly string[];
  hasSeparateDisks: boolean;
}

/** A file or folder, with what it holds after the steps so far. */
interface Thing {
  /** Empty for a generated name. */
  path: string;
  isFolder: boolean;
  files: Files;
  /** The drop of its latest version. */
  latest: string;
  /** For a folder with drops inside it: the links alone order those, so each use waits for the one before. */
  gates?: string[];
  inner?: string;
}

interface Step {
  /** The drops that it digests, and what they hold. */
  reads?: readonly Thing[];
  /** More inputs, after those. */
  after?: readonly string[];
  output: string;
  /** The file in the output that it adds its lines to. */
  name?: string;
  iid?: string;
  writesNothing?: boolean;
  neverRetried?: boolean;
  neverPinned?: boolean;
}

/**
 * A random graph of real commands, and a model of what they make. The model runs each step as it is added, on strings.
 * Each command adds two lines to its output, with a digest of all that it has read, so a repeated, missing, half-done
 * or misdirected step anywhere shows in the results.
 */
export class Pipeline {
  readonly specs: Spec[] = [];
  /** By absolute path: what the user has there at the start, and what must be there at the end. */
  readonly given = new Map<string, Files>();
  readonly expected = new Map<string, Files>();
  private readonly things: Thing[] = [];
  private readonly isPinned: boolean;
  private count = 0;

  constructor(
    private readonly random: Random,
    private readonly around: Surroundings,
  ) {
    this.isPinned = random.percent(50);
    const steps = { output: 3, input: 2, update: 6, loop: 2, scatter: 1, nested: 2, gather: 2, crowd: 1, branch: 1 };
    const choices = Object.entries(steps).flatMap(([step, weight]) =>
      Array<keyof typeof steps>(weight).fill(step as never),
    );
    this.output();
    for (let left = 4 + random.below(6); left > 0; left--) {
      const step = random.pick(choices);
      this[step]();
    }
    for (const thing of this.things) this.publish(thing);
  }

  private output(): Thing {
    const isFolder = this.random.percent(40);
    const thing = this.newThing(isFolder, this.somePath(true));
    const { text } = this.step({ reads: this.someThings(), output: thing.latest, name: isFolder ? "table" : "" });
    thing.files.set(isFolder ? "table" : "", text);
    this.things.push(thing);
    return thing;
  }

  private input(): void {
    const isFolder = this.random.percent(40);
    const path = join(this.random.pick([this.around.shared, this.around.local]), this.name("given"));
    const thing = this.newThing(isFolder, path);
    thing.files.set(isFolder ? "table" : "", `given ${this.count}\n`);
    this.given.set(path, new Map(thing.files));
    this.things.push(thing);
  }

  private update(thing = this.namedThing(), more: Partial<Step> = {}): void {
    const name = thing.isFolder ? this.random.pick(["table", thing.inner ?? "table", this.name("column")]) : "";
    const output = this.dropAt(thing, more.iid);
    const { text } = this.step({ reads: [thing, ...this.someThings(thing)], output, name, ...more });
    append(thing.files, name, text);
    thing.latest = output;
  }

  /** Every round may also be linked to the version before the Loop, or the first round may make the file. */
  private loop(): void {
    const makesIt = this.random.percent(40);
    const thing = makesIt ? this.newThing(false, this.somePath(), "0-0") : this.namedThing();
    if (makesIt) {
      append(thing.files, "", this.step({ output: thing.latest, iid: "0-0" }).text);
      this.things.push(thing);
    }
    const after = !makesIt && this.random.percent(50) ? [thing.latest] : [];
    for (let round = 1; round <= 3; round++) this.update(thing, { iid: `0-${round}`, after: round > 1 ? after : [] });
  }

  private scatter(): void {
    const path = this.somePath();
    const reads = this.someThings().filter(({ gates }) => !gates);
    const copies = [0, 1, 2].map((copy) => {
      const thing = this.newThing(false, path, `0-${copy}`);
      const step = { reads, output: thing.latest, iid: `0-${copy}`, writesNothing: this.random.percent(30) };
      append(thing.files, "", this.step(step).text);
      return thing;
    });
    const merged = this.newThing(false, "");
    append(merged.files, "", this.step({ reads: copies, output: merged.latest }).text);
    this.things.push(merged);
  }

  private nested(): void {
    const folder = this.newThing(true, this.somePath());
    const made = this.step({ reads: this.someThings(), output: folder.latest, name: "table" });
    append(folder.files, "table", made.text);
    Object.assign(folder, { gates: [made.gate], inner: "sub/flags" });
    this.things.push(folder);
    for (let left = 1 + this.random.below(3); left > 0; left--) {
      const output = this.dropAt({ path: `${folder.path}/sub/flags`, isFolder: false });
      append(folder.files, "sub/flags", this.step({ reads: [folder], output }).text);
      folder.gates?.push(output);
      if (this.random.percent(50)) this.update(folder);
    }
  }

  /** Several producers of one drop. */
  private gather(): void {
    const thing = this.newThing(this.random.percent(60), this.somePath(true));
    for (const producer of ["a", "b", "c"]) {
      const name = thing.isFolder ? producer : "";
      const reads = this.someThings().filter(({ gates }) => !gates);
      append(thing.files, name, this.step({ reads, output: thing.latest, name }).text);
    }
    this.things.push(thing);
  }

  /** The copies in a Scatter all name one Directory. */
  private crowd(): void {
    const thing: Thing = { path: this.somePath(), isFolder: true, files: new Map(), latest: "" };
    const neverRetried = this.random.percent(50);
    // Pinned to separate disks, the copies would write different folders.
    const neverPinned = thing.path.startsWith(this.around.local);
    const drops = ["a", "b", "c"].map((name, copy) => {
      const output = this.dropAt(thing, `0-${copy}`);
      append(thing.files, name, this.step({ output, name, iid: `0-${copy}`, neverRetried, neverPinned }).text);
      return output;
    });
    const merged = this.newThing(false, "");
    const step = { reads: [{ ...thing, latest: drops[0] }], after: drops.slice(1), output: merged.latest };
    append(merged.files, "", this.step(step).text);
    this.things.push(merged);
  }

  /** Both ways would update one thing, and one is taken. */
  private branch(): void {
    const thing = this.namedThing();
    const isTrue = this.random.percent(50);
    const [yes, no] = [this.name("yes"), this.name("no")];
    const outputs = [{ [yes]: "true" }, { [no]: "false" }] as Record<string, string>[];
    this.specs.push(app(this.name("branch"), "freshet.apps.JsBranch", { func_code: `() => ${isTrue}`, outputs }));
    this.specs.push(data(yes), data(no));
    const untaken = { ...thing, gates: thing.gates && [...thing.gates], files: new Map(thing.files) };
    const output = this.dropAt(thing);
    this.step({ reads: [untaken], after: [isTrue ? no : yes], output, name: thing.isFolder ? "table" : "" });
    this.update(thing, { after: [isTrue ? yes : no] });
  }

  private publish(thing: Thing): void {
    const result = this.newThing(false, join(this.around.shared, this.name("result")));
    this.expected.set(result.path, new Map([["", this.step({ reads: [thing], output: result.latest }).text]]));
    if (thing.path.startsWith(this.around.hasSeparateDisks ? this.around.shared : "/") || this.given.has(thing.path))
      this.expected.set(thing.path, thing.files);
  }

  /** Adds a command, and gives the text that it adds and a drop that completes after it. */
  private step({
    reads = [],
    after = [],
    output,
    name = "",
    iid = "0",
    writesNothing,
    neverRetried,
    neverPinned,
  }: Step): {
    text: string;
    gate: string;
  } {
    const { random } = this;
    const oid = this.name("step");
    const gate = this.name("gate");
    const digest = createHash("md5").update(reads.map(listing).join("")).digest("hex").slice(0, 8);
    const target = name ? `%o0/${name}` : "%o0";
    const failure = random.percent(12) ? random.pick(["before", "midway", "midway"]) : "never";
    const failOnce = `if mkdir '${this.around.notes}/${oid}' 2>/dev/null; then exit 3; fi`;
    const show = reads.map(
      (_, at) => `if [ -d %i${at} ]; then (cd %i${at} && grep -r '' . | LC_ALL=C sort); else cat %i${at}; fi;`,
    );
    const lines = [
      `set -eo pipefail; show() { :; ${show.join(" ")} }; sum=$(show | md5sum)`,
      `[ \${sum:0:8} = ${digest} ] || { echo ${oid} in "$PWD" misread:; show; } >> '${this.around.notes}/misread'`,
      failure === "before" ? failOnce : "",
      writesNothing ? "" : `echo ${oid} begins >> ${target}`,
      `sleep 0.${random.pick(["01", "05", "1", "3"])}`,
      failure === "midway" ? failOnce : "",
      writesNothing ? "" : `echo ${oid} saw \${sum:0:8} >> ${target}`,
    ];
    const inputs = [
      ...new Set([...reads.map(({ latest }) => latest), ...after, ...reads.flatMap(({ gates = [] }) => gates)]),
    ];
    const tries = !neverRetried && random.percent(failure === "never" ? 10 : 60) ? 2 : 1;
    const command = lines.filter(Boolean).join("\n");
    this.specs.push(
      bash(oid, command, {
        iid,
        inputs,
        outputs: [output, gate],
        n_tries: tries,
        ...(neverPinned ? {} : this.somePin()),
      }),
    );
    this.specs.push(data(gate, CLASSES.null));
    for (const thing of reads) thing.gates?.splice(0, Infinity, gate);
    return { text: writesNothing ? "" : `${oid} begins\n${oid} saw ${digest}\n`, gate };
  }

  private newThing(isFolder: boolean, path: string, iid?: string): Thing {
    return { path, isFolder, files: new Map(), latest: this.dropAt({ path, isFolder }, iid) };
  }

  private dropAt({ path, isFolder }: Pick<Thing, "path" | "isFolder">, iid = "0"): string {
    const oid = this.name("drop");
    // Only a user's input has to be where the graph says.
    const keys = { iid, ...(path.startsWith(this.around.local) ? {} : this.somePin()) };
    this.specs.push(
      isFolder ? data(oid, DIRECTORY, { dirname: path, ...keys }) : file(oid, { filepath: path, ...keys }),
    );
    return oid;
  }

  private namedThing(): Thing {
    for (;;) {
      const named = this.things.filter(({ path }) => path !== "");
      if (named.length > 0) return this.random.pick(named);
      this.output();
    }
  }

  private someThings(except?: Thing): Thing[] {
    return this.things.filter((thing) => thing !== except && this.random.percent(25));
  }

  private somePath(mayBeGenerated = false): string {
    const { shared, local } = this.around;
    if (mayBeGenerated && this.random.percent(25)) return "";
    return join(this.random.pick(["", "", "deep", shared, shared, local]), this.name("thing"));
  }

  private somePin(): Spec {
    return this.isPinned && this.random.percent(70) ? { node: this.random.pick(this.around.agents) } : {};
  }

  private name(stem: string): string {
    return `${stem}${this.count++}`;
  }
}

function append(files: Files, name: string, text: string): void {
  files.set(name, (files.get(name) ?? "") + text);
}

/** What the commands print of a file or a folder. */
function listing({ isFolder, files }: Thing): string {
  if (!isFolder) return files.get("") ?? "";
  const lines = [...files].flatMap(([name, text]) =>
    text
      .split("\n")
      .slice(0, -1)
      .map((line) => `./${name}:${line}\n`),
  );
  return lines.sort().join("");
}

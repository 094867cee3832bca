import {
  appendFileSync,
  createReadStream,
  existsSync,
  mkdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import type { Usage } from "@freshet/api/session";
import type { App, AppContext, Input, LinkedDrop, Output } from "@freshet/components/app";
import type { AppComponent, Component } from "@freshet/components/component";
import type { Host } from "@freshet/components/host";
import { readParameters } from "@freshet/graph/declared-parameters";
import type { Params } from "@freshet/graph/graph";
import { checked, checkedValues, componentNamed, testHost } from "./component-checks.ts";
import { scratchDir } from "./scratch.ts";

// One component at a time, with plain files for drops: far quicker than a whole run.

export interface AppSetup {
  params?: Params;
  /** Content, or the path of a file or directory. */
  inputs?: (string | Uint8Array | { path: string } | { port: string; content: string | Uint8Array })[];
  streamingInputs?: AsyncIterable<Uint8Array>[];
  /** One file by default. */
  outputs?: LinkedDrop["storage"][];
  signal?: AbortSignal;
  host?: Host;
}

export interface AppResult {
  paths: string[];
  skipped: boolean[];
  bytes(output?: number): Buffer;
  text(output?: number): string;
  log(stream: "stdout" | "stderr"): string;
}

export const NEVER_ABORTED: AbortSignal = new AbortController().signal;

/** A drop of a test: in memory unless `storage` says otherwise, and named after its oid. */
export interface TestDrop extends Partial<Omit<LinkedDrop, "oid">> {
  oid: string;
  content?: string | Uint8Array;
  completed?: boolean;
  /** Takes an output's bytes in place of its file. */
  write?(bytes: Uint8Array): Promise<void>;
}

export interface TestAttemptOptions {
  oid?: string;
  inputs?: TestDrop[];
  streams?: Record<string, () => AsyncIterable<Uint8Array>>;
  outputs?: TestDrop[];
  signal?: AbortSignal;
}

export interface TestAttempt {
  ended: Promise<void>;
  /** The oids of the outputs that it did not take. */
  skipped: ReadonlySet<string>;
  recorded: { command?: string; exitCode?: number };
  used: Usage;
  log(stream: "stdout" | "stderr"): string;
  cancel(): void;
}

/** Runs single attempts of apps, in a session folder that lasts as long as the test. */
export class AppSession {
  readonly dir: string = scratchDir();
  private readonly apps = new Map<AppComponent, Promise<App>>();
  private attempts = 0;

  constructor(
    private readonly components: readonly Component[],
    readonly host: Host = testHost(),
  ) {}

  /** What a file of the session holds. A drop's file is named by its oid. */
  bytes(name: string): Buffer {
    return existsSync(join(this.dir, name)) ? readFileSync(join(this.dir, name)) : Buffer.alloc(0);
  }

  text(name: string): string {
    return this.bytes(name).toString();
  }

  /** The messages of all that is wrong with a node before it runs. */
  async faults(className: string, params: Params): Promise<string[]> {
    const { faults } = await checked(componentNamed(this.components, className), params, this.host);
    return faults.map(({ message }) => message);
  }

  /** Runs an attempt to its end and gives its standard output. */
  async run(className: string, params: Params, setup: TestAttemptOptions = {}): Promise<string> {
    const attempt = this.start(className, params, setup);
    await attempt.ended;
    return attempt.log("stdout");
  }

  start(className: string, params: Params, setup: TestAttemptOptions = {}): TestAttempt {
    const { oid = "app", inputs, streams, outputs } = setup;
    const component = componentNamed(this.components, className) as AppComponent;
    const logs = join("logs", String(++this.attempts));
    mkdirSync(join(this.dir, logs), { recursive: true });
    const abort = new AbortController();
    const signal = setup.signal ?? abort.signal;
    const recorded = {};
    const used = {};
    const skipped = new Set<string>();
    const context: AppContext = {
      session: "session",
      sessionDir: this.dir,
      oid,
      name: oid,
      iid: "2-5",
      dropclass: component.dropclass,
      attempt: 1,
      values: readParameters(component.parameters, params).values,
      params,
      inputs: (inputs ?? []).map((drop) => this.input(drop)),
      streamingInputs: Object.entries(streams ?? {}).map(([id, stream]) => ({ ...this.linked({ oid: id }), stream })),
      outputs: (outputs ?? []).map((drop) => this.output(drop, skipped)),
      signal,
      logFiles: () => ({ stdout: join(this.dir, logs, "stdout"), stderr: join(this.dir, logs, "stderr") }),
      record: ({ usage, ...facts }) => {
        Object.assign(recorded, facts);
        Object.assign(used, usage);
      },
    };
    const loaded = this.apps.get(component) ?? component.load(this.host);
    this.apps.set(component, loaded);
    const ended = loaded.then(async (app) => {
      await app.prepare?.(context.values, signal);
      await app.run(context);
    });
    const cancel = (): void => abort.abort(new Error("cancelled"));
    return { ended, recorded, used, skipped, log: (stream) => this.text(join(logs, stream)), cancel };
  }

  private linked({ oid, name = oid, port = "", params = {}, storage = "memory" }: TestDrop): LinkedDrop {
    const path = storage === "file" || storage === "directory" ? join(this.dir, oid) : undefined;
    return { oid, name, port, params, storage, path, dropclass: "", dropPort: "", dataUrl: `${storage}://host/${oid}` };
  }

  private input(drop: TestDrop): Input {
    const file = drop.path ?? join(this.dir, drop.oid);
    if (drop.path === undefined) writeFileSync(file, drop.content ?? "");
    const stats = statSync(file);
    return {
      ...this.linked(drop),
      ...(drop.path !== undefined && { path: file, storage: stats.isDirectory() ? "directory" : "file" }),
      completed: drop.completed ?? true,
      size: stats.size,
      read: async () => readFileSync(file),
      asFile: async () => file,
      stream: () => createReadStream(file),
    };
  }

  private output(drop: TestDrop, skipped: Set<string>): Output {
    const file = join(this.dir, drop.oid);
    return {
      ...this.linked(drop),
      write: drop.write ?? (async (bytes) => appendFileSync(file, bytes)),
      asFile: async () => file,
      skip: () => void skipped.add(drop.oid),
    };
  }
}

/** Checks the parameters and runs one attempt, with drops named `in0`, `stream0`, `out0` and so on. */
export async function runApp(component: Component, setup: AppSetup = {}): Promise<AppResult> {
  const { params = {}, inputs = [], streamingInputs = [], outputs: kinds = ["file"], signal, host } = setup;
  const session = new AppSession([component], host);
  await checkedValues(component, params, session.host);
  const outputs = kinds.map((storage, index) => ({ oid: `out${index}`, storage }));
  const attempt = session.start(component.dropclass, params, {
    inputs: inputs.map((given, index) => ({
      oid: `in${index}`,
      storage: "file",
      ...(typeof given === "string" || given instanceof Uint8Array ? { content: given } : given),
    })),
    streams: Object.fromEntries(streamingInputs.map((chunks, index) => [`stream${index}`, () => chunks])),
    outputs,
    signal,
  });
  await attempt.ended;
  return {
    paths: outputs.map(({ oid }) => join(session.dir, oid)),
    skipped: outputs.map(({ oid }) => attempt.skipped.has(oid)),
    bytes: (output = 0) => session.bytes(outputs[output].oid),
    text: (output = 0) => session.text(outputs[output].oid),
    log: attempt.log,
  };
}

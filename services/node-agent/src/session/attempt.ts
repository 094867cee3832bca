import { existsSync, mkdirSync } from "node:fs";
import { DropState } from "@freshet/api/graph";
import { WorkFacts } from "@freshet/api/reuse";
import type { AppContext, AttemptFacts, BatchSeat, Code, Input, StreamingInput } from "@freshet/components/app";
import { preciseNow, startTimer } from "@freshet/components/timer";
import type { Sums } from "@freshet/content/sums";
import type { Detail } from "@freshet/graph/changes";
import type { DropIndex, SharePosition } from "@freshet/graph/drop-numbers";
import { nameOf, type Params, templateOf } from "@freshet/graph/graph";
import { isFinal } from "@freshet/graph/states";
import { type Adjacency, neighbours } from "@freshet/graph/topology";
import { addUsage } from "@freshet/graph/usage";
import { messageOf } from "@freshet/input/problems";
import { sharedController } from "@freshet/rpc/retry";
import {
  type AttemptFiles,
  type AttemptRef,
  type Held,
  type HeldStream,
  NeedsRecovery,
  type PendingOutput,
  type Ports,
  type SessionData,
} from "../data/data-plane.ts";
import { AppInShare, hasCode } from "../reuse/work.ts";
import { logFilesOf, logFolder } from "./logs.ts";
import type { AppNode } from "./nodes.ts";
import { plainReason, shorten } from "./reasons.ts";
import type { Share } from "./share.ts";

export interface AttemptDependencies {
  readonly data: SessionData;
  readonly epoch: number;
  readonly agent: string;
  readonly sums: Sums;
  readonly recorder: { notify(text: string): void };
  /** Puts the command of an attempt that still runs into the record, for those who watch it. */
  showCommand(attempt: Attempt): void;
}

/** The warnings that each logical node has given. */
const warned = new WeakMap<AppNode, Set<string>>();

/** One try at running an app. Its inputs and outputs are opened only if the app looks at them. */
export class Attempt implements AppContext, AttemptRef {
  readonly app: DropIndex;
  readonly attempt: number;
  seat?: BatchSeat;
  startedAt = preciseNow();
  readonly gpus: readonly string[] | undefined;
  endedAt = 0;
  /** What to record of it: `error` if it failed, and `untaken` if it was a branch. */
  detail: Detail | undefined;
  /** Set if it could not start, for a reason that only a recovery of the session can take away. */
  needsRecovery: string | undefined;
  outOfMemory = false;

  protected readonly share: Share;
  protected readonly drop: SharePosition;
  private readonly node: AppNode;
  protected readonly deps: AttemptDependencies;
  private controller?: AbortController;
  private warnings?: Set<string>;
  private openedInputs?: (Input & Held)[];
  private openedStreams?: HeldStream[];
  private openedOutputs?: PendingOutput[];

  constructor(share: Share, drop: SharePosition, deps: AttemptDependencies, gpus: readonly string[] = []) {
    this.share = share;
    this.drop = drop;
    this.deps = deps;
    this.node = share.appNodeOf(drop);
    this.gpus = share.parts.resources?.usesGpus ? gpus : undefined;
    this.app = share.indexes[drop];
    this.attempt = share.table.attempts[drop] + 1;
  }

  get session(): string {
    return this.share.parts.session;
  }

  get sessionDir(): string {
    return this.deps.data.dir;
  }

  get epoch(): number {
    return this.deps.epoch;
  }

  get oid(): string {
    return this.share.oidOf(this.drop);
  }

  get name(): string {
    return nameOf(this.share.graph, this.drop);
  }

  get iid(): string {
    return this.share.graph.iids[this.drop];
  }

  get dropclass(): string {
    return templateOf(this.share.graph, this.drop).dropclass;
  }

  get params(): Params {
    return templateOf(this.share.graph, this.drop).params;
  }

  get values(): Record<string, unknown> {
    return this.node.values;
  }

  get mayRetry(): boolean {
    return this.node.rules.tries > 1;
  }

  /** Whether another attempt could take its place. A stream cannot be replayed, nor a shared folder be cleared. */
  get isRepeatable(): boolean {
    if (this.share.hasStreamingInputs(this.drop)) return false;
    return [...neighbours(this.share.topology.downstream, this.drop)].every((output) => {
      const { node, producers, streamingConsumers } = this.share.dataDrop(output);
      const isSharedFolder = node.store.kind === "directory" && producers.length > 1;
      return streamingConsumers.length === 0 && (this.mayRetry || !isSharedFolder);
    });
  }

  get signal(): AbortSignal {
    this.controller ??= sharedController();
    return this.controller.signal;
  }

  get inputs(): readonly Input[] {
    const { share } = this;
    this.openedInputs ??= this.open(share.topology.upstream, 0, (drop, ports) => {
      const content = share.isAtHand(drop) ? share.table.contentOf(drop) : undefined;
      return this.deps.data.input(share.dataDrop(drop), content, ports, this);
    });
    return this.openedInputs;
  }

  inputStates(): number[] {
    const { topology, table } = this.share;
    const states = this.open(topology.upstream, 0, (drop) => table.states[drop]);
    // One that has completed since the attempt began is not at hand for it.
    return states.map((state, at) =>
      state === DropState.COMPLETED && !this.inputs[at].completed ? DropState.WRITING : state,
    );
  }

  get streamingInputs(): readonly StreamingInput[] {
    this.openedStreams ??= this.open(this.share.topology.upstream, 1, (drop, ports) =>
      this.deps.data.streamingInput(this.share.dataDrop(drop), ports, this),
    );
    return this.openedStreams;
  }

  get outputs(): readonly PendingOutput[] {
    const { share } = this;
    this.openedOutputs ??= this.open(share.topology.downstream, 0, (drop, ports) =>
      this.deps.data.output(share.dataDrop(drop), ports, this, isFinal(share.table.states[drop])),
    );
    return this.openedOutputs;
  }

  /** The oid of a streaming input that its home broke off. */
  get brokenStream(): string | undefined {
    return this.openedStreams?.find((stream) => stream.wasBrokenOff)?.oid;
  }

  logFiles(): { stdout: string; stderr: string } {
    const folder = logFolder(this.sessionDir, this.app);
    if (!existsSync(folder)) mkdirSync(folder, { recursive: true });
    return logFilesOf(this.sessionDir, this.app, this.attempt);
  }

  record({ command, exitCode, usage, outOfMemory, warning, seconds, code, doubt }: AttemptFacts): void {
    if (code || doubt) this.noteWork({ code, doubt });
    if (warning !== undefined) this.warn(warning);
    if (seconds !== undefined) this.startedAt = Math.max(this.startedAt, preciseNow() - seconds * 1000);
    this.detail ??= {};
    if (command !== undefined) this.detail.command = shorten(command);
    if (command !== undefined && this.endedAt === 0 && !this.controller?.signal.aborted) this.deps.showCommand(this);
    if (exitCode !== undefined) this.detail.exitCode = exitCode;
    if (usage) this.detail.usage = addUsage(this.detail.usage, usage);
    if (outOfMemory) this.outOfMemory = true;
  }

  /** Adds to what later sessions go by when they look for a result. */
  noteWork({ code = [], changedInputs = [], doubt, whyRun }: Partial<WorkFacts>): void {
    this.detail ??= {};
    this.detail.work ??= WorkFacts.create();
    const { work } = this.detail;
    work.code = work.code.concat(code);
    work.changedInputs = work.changedInputs.concat(changedInputs);
    work.doubt ??= doubt;
    work.whyRun ??= whyRun;
  }

  abort(reason: string): void {
    this.controller ??= sharedController();
    this.controller.abort(new Error(reason));
  }

  /** Runs the app and keeps or throws away what it wrote. Never rejects: a failure is in `detail.error`. */
  async execute(): Promise<void> {
    const files = this.files();
    const timeLimit = this.node.settings.time_limit;
    let stopTimer: (() => void) | undefined;
    try {
      this.controller?.signal.throwIfAborted();
      if (files) await files.begin();
      const code = hasCode(this.share, this.drop) ? await this.noteCode() : undefined;
      if (timeLimit > 0)
        stopTimer = startTimer(timeLimit, () => this.abort(`it ran past its time limit of ${timeLimit} s`));
      this.controller?.signal.throwIfAborted();
      await this.node.app.run(this);
      stopTimer?.();
      this.controller?.signal.throwIfAborted();
      if (code || files) await this.noteDoubts(code, files);
      if (files) await files.beforeCommit(this.openedOutputs ?? []);
      if (this.openedOutputs) await this.commit(this.openedOutputs);
    } catch (error) {
      stopTimer?.();
      if (error instanceof NeedsRecovery) this.needsRecovery = error.message;
      await this.fail(this.controller?.signal.aborted ? this.controller.signal.reason : error, files);
    }
    if (files) {
      const { error, untaken } = this.detail ?? {};
      await files
        .end(({ index }) => !error && !untaken?.includes(index), Boolean(error))
        .catch((late) => this.fail(error ?? late));
    }
    for (const input of this.openedInputs ?? []) input.release();
    for (const stream of this.openedStreams ?? []) stream.release();
    this.endedAt = preciseNow();
  }

  /** What cannot be looked at only keeps the result from being reused. */
  private async noteCode(): Promise<Code | undefined> {
    try {
      const code = await new AppInShare(this.share, this.drop, this.sessionDir, this).code(this.deps.sums);
      if (code) this.noteWork({ code: code.parts });
      return code;
    } catch (error) {
      this.noteWork({ doubt: `its code could not be read (${plainReason(error)})` });
      return undefined;
    }
  }

  private async noteDoubts(code: Code | undefined, files: AttemptFiles | undefined): Promise<void> {
    try {
      const [doubt, changedInputs] = [code?.doubt?.(), await files?.changedInputs?.()];
      if (doubt || changedInputs?.length) this.noteWork({ doubt, changedInputs });
      if (code?.found) this.noteWork({ code: await code.found() });
    } catch (error) {
      this.controller?.signal.throwIfAborted();
      this.noteWork({ doubt: `its inputs could not be checked (${plainReason(error)})` });
    }
  }

  private warn(text: string): void {
    this.warnings = (this.warnings ?? new Set<string>()).add(text);
    const given = warned.get(this.node) ?? new Set();
    if (!given.has(text)) this.deps.recorder.notify(`App "${this.name}": ${text}`);
    warned.set(this.node, given.add(text));
  }

  private files(): AttemptFiles | undefined {
    const { share, drop } = this;
    const inputs = share.filesBeside(share.topology.upstream, drop);
    const outputs = share.filesBeside(share.topology.downstream, drop);
    if (inputs.length + outputs.length === 0) return undefined;
    return this.deps.data.filesOf(
      inputs
        .filter((input) => share.isAtHand(input))
        .map((input) => ({ drop: share.dataDrop(input), content: share.table.contentOf(input) })),
      outputs.filter((output) => !isFinal(share.table.states[output])).map((output) => share.dataDrop(output)),
      this,
    );
  }

  private async commit(outputs: PendingOutput[]): Promise<void> {
    const { start, drop } = this.share.topology.downstream;
    for (const [position, output] of outputs.entries()) {
      if (!output.skipped) {
        await output.commit();
        continue;
      }
      this.detail ??= {};
      this.detail.untaken = [...(this.detail.untaken ?? []), this.share.indexes[drop[start[this.drop] + position]]];
      await output.abort();
    }
  }

  private async fail(error: unknown, files?: AttemptFiles): Promise<void> {
    const unsaved = (cause: unknown): string => `What it had written could not be kept: ${messageOf(cause)}`;
    const saved = (await files?.beforeAbort(this.openedOutputs ?? []).catch(unsaved)) ?? [];
    const cleanUps = await Promise.allSettled((this.openedOutputs ?? []).map((output) => output.abort()));
    const leftovers = cleanUps.flatMap((cleanUp) =>
      cleanUp.status === "rejected" ? `Its output could not be cleared: ${messageOf(cleanUp.reason)}` : [],
    );
    const lines = [plainReason(error), ...[saved, leftovers].flat(), ...(this.warnings ?? [])];
    this.detail = { ...this.detail, untaken: [], error: lines.join("\n") };
  }

  private open<T>(
    side: Adjacency<SharePosition>,
    streaming: 0 | 1,
    open: (drop: SharePosition, ports: Ports) => T,
  ): T[] {
    const { ports, links } = this.share.graph;
    const isInput = side === this.share.topology.upstream;
    const opened: T[] = [];
    for (let at = side.start[this.drop]; at < side.start[this.drop + 1]; at++) {
      const link = side.link[at];
      if (this.share.streaming[link] !== streaming) continue;
      const source = ports[links.sourcePort[link]];
      const target = ports[links.targetPort[link]];
      opened.push(
        open(side.drop[at], isInput ? { port: target, dropPort: source } : { port: source, dropPort: target }),
      );
    }
    return opened;
  }
}

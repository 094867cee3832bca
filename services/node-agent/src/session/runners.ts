import type { ReportLoadResponse } from "@freshet/api/balance";
import type { DropEvents } from "@freshet/api/events";
import type {
  AdoptDropsRequest,
  CheckPathsRequest,
  ClaimLimitsRequest,
  DeployShareRequest,
  PathFinding,
  RestorePathsRequest,
  SurveyShareResponse,
  TakeWorkRequest,
} from "@freshet/api/node_agent";
import type { ReuseForecast } from "@freshet/api/reuse";
import type { Content, SessionActivity, SessionOptions } from "@freshet/api/session";
import type { DropIndex, SharePosition } from "@freshet/graph/drop-numbers";
import { labelOf } from "@freshet/graph/graph";
import type { StopState } from "@freshet/graph/states";
import { inputError, messageOf } from "@freshet/input/problems";
import { ServerError, Status } from "@freshet/rpc/errors";
import { fieldsOf, forEachLimited } from "@freshet/rpc/streams";
import type { Moves } from "../balance/moves.ts";
import type { Registry } from "../components/registry.ts";
import type { DataPlane } from "../data/data-plane.ts";
import type { Incoming } from "../data/transfer/peers.ts";
import { adoptMemory } from "./adoption.ts";
import { RecordedShares } from "./recorded-shares.ts";
import { Runner, type RunnerDependencies } from "./runner.ts";
import type { Share } from "./share.ts";
import { shareFromMessages } from "./share-messages.ts";

const CHECKS_AT_ONCE = 16;

/** The sessions on one host, and what a scheduler can ask of them. */
export class Runners {
  /** How often this host has been asked to join a running session. */
  joins = 0;
  private readonly deps: RunnerDependencies;
  private readonly registry: Registry;
  private readonly plane: DataPlane;
  private readonly recorded: RecordedShares;
  private readonly runners = new Map<string, Runner>();
  /**
   * Per session, resolves when the last queued step has ended. Steps that change a session run one at a time, or a late
   * release could free the data of a share that is just being deployed.
   */
  private readonly turns = new Map<string, Promise<unknown>>();
  private closed = false;

  constructor(deps: RunnerDependencies, registry: Registry, plane: DataPlane) {
    this.deps = deps;
    this.registry = registry;
    this.plane = plane;
    this.recorded = new RecordedShares(deps.agent, deps.catalog, registry);
  }

  /** Each session's epoch. */
  get epochs(): Map<string, number> {
    return new Map([...this.runners].map(([session, runner]) => [session, runner.epoch]));
  }

  /** 0 once the session is being stopped here, so that neighbours do not count the failures which that causes. */
  epochOf(session: string): number {
    const runner = this.runners.get(session);
    return runner?.continuing ? runner.epoch : 0;
  }

  get queued(): number {
    return [...this.runners.values()].reduce((sum, runner) => sum + runner.queued, 0);
  }

  get deferred(): number {
    return [...this.runners.values()].reduce((sum, runner) => sum + runner.deferred, 0);
  }

  get running(): number {
    return [...this.runners.values()].reduce((sum, runner) => sum + runner.work.running.length, 0);
  }

  get activities(): SessionActivity[] {
    return [...this.runners.values()].flatMap((runner) => runner.activity ?? []);
  }

  get load(): Omit<ReportLoadResponse, "incarnation"> {
    const sessions = [...this.runners].flatMap(([session, { current, epoch, queued, pace, moves }]) =>
      current ? { session, epoch, waiting: queued, slowness: pace.slowness, moveIsOpen: moves.isOpen } : [],
    );
    const hasBacklog = [...this.runners.values()].some(({ current }) => current?.hasBacklog);
    const { slots, term } = this.deps;
    const secondsLeft = term?.endsAt === undefined ? undefined : (term.endsAt - Date.now()) / 1000;
    return { ...slots.load, hasBacklog, secondsLeft, sessions };
  }

  /** This host's view of a session, running or not. */
  async shareOf(session: string): Promise<Share | undefined> {
    return this.runners.get(session)?.share ?? this.recorded.get(session);
  }

  receive({ session, epoch, changes }: DropEvents): void {
    if (changes) this.runners.get(session)?.receive(epoch, changes);
  }

  survey(session: string, epoch: number, options: SessionOptions): Promise<SurveyShareResponse> {
    return this.inTurn(session, async () => {
      const stopped = this.runners.get(session);
      if (stopped?.share && !stopped.continuing && stopped.epoch < epoch) await this.remove(session);
      const runner = this.enter(session, epoch, options);
      if (!(await runner.recorder.flush()))
        throw new ServerError(Status.ABORTED, `epoch ${epoch} of ${session} is over`);
      this.recorded.forget();
      const share = await this.shareOf(session);
      const inMemory = share
        ? share.dropsWhere(
            (drop) => share.holdsData(drop) && share.table.sizes[drop] > 0 && !share.table.contentOf(drop).location,
          )
        : [];
      const lost = share ? await lostAmong(runner, share, inMemory) : [];
      return { continuing: runner.continuing, running: runner.work.running, lost };
    });
  }

  async verify(session: string, indexes: DropIndex[], signal: AbortSignal): Promise<DropIndex[]> {
    const runner = this.existing(session);
    const share = await this.shareOf(session);
    return share ? lostAmong(runner, share, share.dropsAt(indexes), signal) : indexes;
  }

  async checkPaths({ session, paths, asStandIn }: CheckPathsRequest, signal: AbortSignal): Promise<PathFinding[]> {
    const { data } = this.existing(session);
    const findings: PathFinding[] = [];
    await forEachLimited([...paths.keys()], CHECKS_AT_ONCE, async (at) => {
      findings[at] = await data.checkPath(paths[at], asStandIn, signal).catch(aboutFiles);
    });
    return findings;
  }

  /** Gives notices of what had to be moved aside. */
  restorePaths({ session, epoch, stop, paths }: RestorePathsRequest): Promise<string[]> {
    return this.inTurn(session, async () => {
      const runner = this.existing(session);
      runner.enterEpoch(epoch);
      await runner.interrupt(stop as DropIndex[]);
      // Files are only restored once the record has confirmed the epoch. This agent may have stalled since the call was
      // made and been given up, and would then undo what its successor has written on a shared file system.
      if (paths.length > 0 && !(await runner.recorder.confirm()))
        throw new ServerError(Status.ABORTED, `epoch ${epoch} of ${session} is over`);
      const notices: string[] = [];
      for (const path of paths) notices.push((await runner.data.restorePath(path).catch(aboutFiles)) ?? "");
      return notices.filter(Boolean);
    });
  }

  /**
   * The drops are described from the record, since this host's share does not have them yet. With `openCopy`, their
   * bytes come from second copies and not from their home.
   */
  async adopt(
    { session, source: address, drops, moves }: AdoptDropsRequest,
    signal: AbortSignal,
    openCopy?: (drop: DropIndex, content: Content) => Promise<Incoming>,
  ): Promise<Content[]> {
    const { data, epoch } = this.existing(session);
    const share = (await this.recorded.get(session)) as Share;
    const source = this.deps.dialAgent(address);
    const moveOf = new Map(moves.map((move) => [move.from?.drop, move]));
    const contents: Content[] = [];
    for (const index of drops as DropIndex[]) {
      const position = share.dropAt(index) as SharePosition;
      const { oid, iid, name, node } = share.dataDrop(position);
      const move = moveOf.get(index);
      const drop = {
        index,
        oid,
        iid,
        name,
        node,
        path: move?.from?.path,
        producers: [index],
        streamingConsumers: [],
        ordinaryConsumers: 1,
      };
      const attempt = { app: index, attempt: 1, epoch, signal };
      const content = share.table.contentOf(position);
      const open = openCopy && (() => openCopy(index, content));
      async function* chunks(): AsyncGenerator<Uint8Array> {
        if (open) return yield* (await open()).chunks;
        for await (const response of source.readDrop({ session, drop: index }, { signal })) yield response.content;
      }
      contents.push(
        await (move
          ? data.adoptPath({ ...drop, home: address }, move, signal, open)
          : adoptMemory(data, { drop: { ...drop, home: undefined }, content, chunks: chunks(), attempt })),
      );
    }
    return contents;
  }

  deploy(messages: DeployShareRequest[], signal: AbortSignal): Promise<void> {
    const { session, epoch } = messages[0];
    return this.inTurn(session, async () => {
      const share = await shareFromMessages(messages, this.deps.agent, this.registry);
      await prepareApps(share, signal);
      await this.enter(session, epoch, share.parts.options).deploy(
        share,
        fieldsOf(messages, "remade").flat() as DropIndex[],
      );
      this.recorded.forget();
    });
  }

  /** The share is the whole graph, of a session that need never exist. */
  async forecast(messages: DeployShareRequest[], signal: AbortSignal): Promise<ReuseForecast[]> {
    const { Forecast } = await import("../reuse/forecast.ts");
    const share = await shareFromMessages(messages, this.deps.agent, this.registry);
    const { session } = share.parts;
    return new Forecast(share, {
      ...this.deps,
      signal,
      folder: { session, dir: this.plane.sessionDir(session) },
    }).make();
  }

  /** Takes a share that has grown by a move. Its apps have been prepared already. */
  take(requests: TakeWorkRequest[]): Promise<void> {
    const messages = fieldsOf(requests, "share");
    const { session, epoch } = messages[0];
    const { joining } = requests[0];
    if (joining) this.joins++;
    return this.inTurn(session, async () => {
      const share = await shareFromMessages(messages, this.deps.agent, this.registry);
      if (joining && (this.runners.get(session)?.epoch ?? epoch) < epoch) await this.remove(session);
      const runner = joining ? this.enter(session, epoch, share.parts.options) : this.existing(session);
      // A member that has been restarted would run its whole share again.
      if (joining ? runner.share : !runner.current)
        throw new ServerError(Status.FAILED_PRECONDITION, `${this.deps.agent} cannot take work of ${session} now`);
      await this.movesOf(session, epoch).take(share, fieldsOf(messages, "remade").flat() as DropIndex[]);
    });
  }

  movesOf(session: string, epoch: number): Moves {
    const runner = this.existing(session);
    if (runner.epoch === epoch) return runner.moves;
    throw new ServerError(Status.ABORTED, `${this.deps.agent} is not in epoch ${epoch} of ${session}`);
  }

  start(session: string, epoch: number, triggered: string[]): void {
    const runner = this.existing(session);
    runner.enterEpoch(epoch);
    runner.start(triggered);
  }

  claimLimits(request: ClaimLimitsRequest, signal: AbortSignal): Promise<number[]> {
    return this.existing(request.session).claimLimits(request, signal);
  }

  write(session: string, index: DropIndex, chunks: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<void> {
    return this.existing(session).write(index, chunks, signal);
  }

  stop(session: string, epoch: number, state: StopState): Promise<void> {
    return this.inTurn(session, async () => {
      const runner = this.runners.get(session);
      runner?.enterEpoch(epoch);
      await runner?.stop(state);
    });
  }

  /** Does nothing if the session has gone on to a later epoch meanwhile. */
  release(session: string, epoch: number, isFinished = false): Promise<void> {
    return this.inTurn(session, async () => {
      if ((this.runners.get(session)?.epoch ?? 0) <= epoch) await this.remove(session, isFinished);
    });
  }

  destroy(session: string): Promise<number> {
    return this.inTurn(session, async () => {
      await this.remove(session);
      return this.plane.destroy(session);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    const releases = [...this.runners.keys()].map((session) => this.remove(session));
    await Promise.all([...releases, ...this.turns.values()]);
    this.recorded.forget();
  }

  private enter(session: string, epoch: number, { keepData }: SessionOptions): Runner {
    if (this.closed) throw new ServerError(Status.UNAVAILABLE, `${this.deps.agent} is shutting down`);
    const runner =
      this.runners.get(session) ??
      new Runner(session, (journal) => this.plane.open(session, { keepData, journal }), this.deps);
    this.runners.set(session, runner);
    runner.enterEpoch(epoch);
    return runner;
  }

  private existing(session: string): Runner {
    const runner = this.runners.get(session);
    if (runner) return runner;
    throw new ServerError(Status.FAILED_PRECONDITION, `session ${session} is not running on ${this.deps.agent}`);
  }

  private async remove(session: string, isFinished = false): Promise<void> {
    const runner = this.runners.get(session);
    this.runners.delete(session);
    this.recorded.forget();
    await runner?.release(isFinished);
    // A share that was read from the record during the release may lack the runner's last batch.
    this.recorded.forget();
  }

  private inTurn<T>(session: string, step: () => Promise<T>): Promise<T> {
    const result = (this.turns.get(session) ?? Promise.resolve()).then(step);
    const leave = (): void => {
      if (this.turns.get(session) === turn) this.turns.delete(session);
    };
    const turn = result.then(leave, leave);
    this.turns.set(session, turn);
    return result;
  }
}

/** A file that cannot be read or moved is for the user to mend, so the scheduler is not to try again. */
function aboutFiles(error: unknown): never {
  const isSystemError = error instanceof Error && "code" in error && /^E[A-Z]+$/.test(String(error.code));
  throw isSystemError ? new ServerError(Status.INVALID_ARGUMENT, messageOf(error)) : error;
}

async function lostAmong(
  { data }: Runner,
  share: Share,
  drops: SharePosition[],
  signal?: AbortSignal,
): Promise<DropIndex[]> {
  const lost: DropIndex[] = [];
  for (const drop of drops) {
    signal?.throwIfAborted();
    if (!(await data.verify(share.dataDrop(drop), share.table.contentOf(drop)))) lost.push(share.indexes[drop]);
  }
  return lost;
}

async function prepareApps(share: Share, signal: AbortSignal): Promise<void> {
  for (const [template, node] of share.nodes.entries()) {
    if (!node.isApp || !node.app.prepare) continue;
    await node.app.prepare(node.values, signal).catch((error) => {
      signal.throwIfAborted();
      const place = `node ${labelOf(share.graph, share.graph.templateOf.indexOf(template))}`;
      throw inputError(messageOf(error), "", { place });
    });
  }
}

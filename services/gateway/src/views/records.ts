import type { Session } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { readGraph, readPlacement } from "@freshet/graph/record-reader";
import { ServerError, Status } from "@freshet/rpc/errors";
import type { Counts } from "./model.ts";
import { countStates, type Shape, shapeOf } from "./outline.ts";
import { actualTimesOf, type Progress, readProgress, revisionOf } from "./progress.ts";
import { countsOf } from "./states.ts";
import type { ActualTimes, PlannedGraph } from "./timeline.ts";

const KEEP_MS = 30_000;

/** Reads what a session's views are drawn from. What cannot change is kept while somebody looks at it. */
export class Records {
  readonly client: FreshetClient;
  private readonly kept = new Map<string, { value: Promise<unknown>; revision?: string; expiry: NodeJS.Timeout }>();

  constructor(client: FreshetClient) {
    this.client = client;
  }

  shape({ id, createdAt, planId }: Session): Promise<Shape> {
    const read = async (): Promise<Shape> => shapeOf(await readGraph(this.client.catalog, id));
    // A graph can grow until it is planned.
    return planId ? this.keep(`graph ${id} ${createdAt}`, read) : read();
  }

  async plannedGraph(session: Session): Promise<PlannedGraph> {
    const { id, planId } = session;
    if (!planId) throw new ServerError(Status.FAILED_PRECONDITION, `session ${id} is not deployed, so it has no plan`);
    const placement = await this.keep(`plan ${planId}`, () => readPlacement(this.client.catalog, planId));
    return { ...(await this.shape(session)), placement };
  }

  /** The views that are open on one session share a reading, for as long as the session does not change. */
  progress(session: Session): Promise<Progress> {
    const key = `progress ${session.id} ${session.createdAt}`;
    const revision = revisionOf(session);
    if (this.kept.get(key)?.revision !== revision) this.forget(key);
    return this.keep(key, () => readProgress(this.client, session), revision);
  }

  /** Per group. The catalog has them ready by template, which spares reading the state of every drop. */
  async counts(session: Session, shape: Shape): Promise<Counts[]> {
    if (shape.groups.some(({ template }) => template === undefined))
      return countStates(shape, (await this.progress(session)).states);
    const { nodes } = await this.client.catalog.getOutline({ session: session.id });
    return shape.groups.map((group) => {
      const node = nodes.find(({ template }) => template === group.template);
      return countsOf(node?.counts, node?.notRun);
    });
  }

  async actualTimes(session: Session): Promise<ActualTimes> {
    return actualTimesOf(session, await this.progress(session), Date.now());
  }

  private keep<T>(key: string, read: () => Promise<T>, revision?: string): Promise<T> {
    const known = this.kept.get(key);
    known?.expiry.refresh();
    if (known) return known.value as Promise<T>;
    const value = read();
    const forget = (): void => this.forget(key);
    this.kept.set(key, { value, revision, expiry: setTimeout(forget, KEEP_MS).unref() });
    // The caller gets the failure; the next one must not.
    value.catch(forget);
    return value;
  }

  private forget(key: string): void {
    clearTimeout(this.kept.get(key)?.expiry);
    this.kept.delete(key);
  }
}

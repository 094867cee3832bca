import { SessionOptions } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { readGraph, readPlacement, readStates } from "@freshet/graph/record-reader";
import type { Registry } from "../components/registry.ts";
import { Share } from "./share.ts";

const KEEP_MS = 5_000;

/**
 * Builds shares from the record for sessions that this host is not running, so that their data can be read. The latest
 * is cached for a few seconds, since a client usually reads many drops of one session.
 */
export class RecordedShares {
  private readonly self: string;
  private readonly catalog: WorkCatalogServiceClient;
  private readonly registry: Registry;
  private kept?: { session: string; share: Promise<Share | undefined>; timer: NodeJS.Timeout };

  constructor(self: string, catalog: WorkCatalogServiceClient, registry: Registry) {
    this.self = self;
    this.catalog = catalog;
    this.registry = registry;
  }

  /** The whole graph as a share, or undefined if the session was never placed. */
  get(session: string): Promise<Share | undefined> {
    if (this.kept?.session === session) {
      this.kept.timer.refresh();
      return this.kept.share;
    }
    this.forget();
    const share = this.load(session);
    this.kept = { session, share, timer: setTimeout(() => this.forget(), KEEP_MS).unref() };
    // A failed load is not cached, so the next caller tries again.
    share.catch(() => this.forget());
    return share;
  }

  forget(): void {
    clearTimeout(this.kept?.timer);
    this.kept = undefined;
  }

  private async load(id: string): Promise<Share | undefined> {
    const { session } = await this.catalog.getSession({ session: id });
    if (!session?.planId) return undefined;
    const graph = await readGraph(this.catalog, id);
    const table = await readStates(this.catalog, id, session.drops);
    const { hosts, hostOf, priority, layout } = await readPlacement(this.catalog, session.planId);
    const parts = {
      session: id,
      options: session.options ?? SessionOptions.create(),
      graph,
      indexes: Int32Array.from(graph.oids.keys()),
      hosts: hosts.map((name) => ({ name, address: name })),
      hostOf,
      priority,
      table,
      layout,
    };
    return Share.resolve(parts, this.self, this.registry, false);
  }
}

import { type Replica, ReplicaCatalogServiceDefinition } from "@freshet/api/replica_catalog";
import type { Host, Resource } from "@freshet/components/host";
import { detailsOf } from "@freshet/rpc/errors";

const MOST_PER_CALL = 500;

/** Registers an agent's outputs. Those that arrive while one call is under way share the next. */
export class Registrar implements Resource {
  private readonly host: Host;
  private open?: { replicas: Replica[]; done: Promise<void> };
  private last: Promise<unknown> = Promise.resolve();

  constructor(host: Host) {
    this.host = host;
  }

  register(replica: Replica): Promise<void> {
    if (!this.open || this.open.replicas.length >= MOST_PER_CALL) {
      const replicas: Replica[] = [];
      const done = this.last.then(() => this.send(replicas));
      this.open = { replicas, done };
      this.last = Promise.allSettled([done]);
    }
    this.open.replicas.push(replica);
    return this.open.done;
  }

  private async send(replicas: Replica[]): Promise<void> {
    if (this.open?.replicas === replicas) this.open = undefined;
    try {
      await this.host.settings.connect(ReplicaCatalogServiceDefinition).insertReplicas({ replicas });
    } catch (cause) {
      throw new Error(`the replica catalog did not take its entry: ${detailsOf(cause)}`, { cause });
    }
  }

  async close(): Promise<void> {
    await this.last;
  }
}

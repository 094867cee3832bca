import { randomUUID } from "node:crypto";
import { DropChanges, type Session } from "@freshet/api/session";
import type { DeepPartial, UpdateSessionRequest, WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { type Change, inBatches } from "@freshet/graph/changes";
import { ServerError, Status } from "@freshet/rpc/errors";

/**
 * A scheduler's right to change one session. The catalog checks the holder with each update and the epoch with each
 * batch of states, and a refusal is ABORTED. Otherwise a scheduler that stalled and then woke could end or redeploy a
 * session that another has taken over.
 */
export class Lease {
  readonly session: string;
  readonly holder: string;
  private readonly catalog: WorkCatalogServiceClient;

  constructor(catalog: WorkCatalogServiceClient, session: string, holder: string) {
    this.catalog = catalog;
    this.session = session;
    this.holder = holder;
  }

  async update(update: DeepPartial<UpdateSessionRequest>): Promise<Session> {
    return (await this.catalog.updateSession({ ...update, session: this.session, ifHolder: this.holder }))
      .session as Session;
  }

  /** Records states that the scheduler itself has decided, such as resets and cancellations. */
  async override(epoch: number, rows: Iterable<Change>): Promise<void> {
    for (const changes of inBatches(rows)) await this.record(epoch, changes);
  }

  /** Tells the session's user. */
  async notify(epoch: number, notices: string[]): Promise<void> {
    if (notices.length > 0) await this.record(epoch, DropChanges.create({ notices }));
  }

  private async record(epoch: number, changes: DropChanges): Promise<void> {
    const { session } = this;
    const { accepted } = await this.catalog.recordChanges({ session, epoch, batchId: randomUUID(), changes });
    if (!accepted) throw new ServerError(Status.ABORTED, `epoch ${epoch} of ${session} is over`);
  }
}

import type { WorkAnswer, WorkQuery } from "@freshet/api/reuse";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { retry } from "@freshet/rpc/retry";

const BYTES_PER_CALL = 4 << 20;
const BYTES_PER_INPUT = 100;

interface Waiting {
  readonly query: WorkQuery;
  resolve(answer: WorkAnswer): void;
  reject(error: unknown): void;
}

/** Asks the record for earlier results, in one call for all the apps that have become ready together. */
export class Lookups {
  private waiting: Waiting[] = [];
  private bytes = 0;

  constructor(
    private readonly catalog: WorkCatalogServiceClient,
    private readonly asker: string,
    private readonly signal: AbortSignal,
  ) {}

  find(query: WorkQuery): Promise<WorkAnswer> {
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ query, resolve, reject }) === 1) setImmediate(() => void this.send());
      this.bytes += query.definitionJson.length + query.inputs.length * BYTES_PER_INPUT;
      if (this.bytes >= BYTES_PER_CALL) void this.send();
    });
  }

  private async send(): Promise<void> {
    const { waiting, asker, signal } = this;
    if (waiting.length === 0) return;
    [this.waiting, this.bytes] = [[], 0];
    try {
      const queries = waiting.map(({ query }) => query);
      const { answers } = await retry(() => this.catalog.findResults({ asker, queries }, { signal }), { signal });
      for (const [at, { resolve }] of waiting.entries()) resolve(answers[at]);
    } catch (error) {
      for (const { reject } of waiting) reject(error);
    }
  }
}

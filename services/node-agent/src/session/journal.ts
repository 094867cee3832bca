import { DropState } from "@freshet/api/graph";
import type { WriteStart } from "@freshet/api/paths";
import { unlessAborted } from "@freshet/components/abort";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { pause } from "@freshet/rpc/retry";
import type { SessionJournal } from "../data/data-plane.ts";
import type { Recorder } from "./recorder.ts";

const EPOCH_POLL_MS = 50;

/**
 * Puts what happens at named paths into the record.
 *
 * Rows are added only while an epoch runs. Between two epochs the scheduler decides from the record which paths to
 * restore and which drops to reset, and a row that arrived after it had read the record would undo such a reset.
 */
export class WriteJournal implements SessionJournal {
  constructor(
    private readonly recorder: Recorder,
    private readonly isInEpoch: () => boolean,
  ) {}

  async recordStart(drop: DropIndex, start: WriteStart, signal: AbortSignal): Promise<void> {
    await this.until(async () => this.isInEpoch(), signal);
    this.recorder.add({ drop, state: DropState.WRITING, detail: { start } });
    await this.until(async () => (await unlessAborted(this.recorder.flush(), signal)) && this.isInEpoch(), signal);
  }

  recordLeft(drop: DropIndex, start: WriteStart): void {
    if (!this.isInEpoch()) return;
    this.recorder.add({ drop, state: DropState.WRITING, detail: { start } });
    void this.recorder.flush();
  }

  whenCurrent(signal: AbortSignal): Promise<void> {
    return this.until(async () => (await unlessAborted(this.recorder.confirm(), signal)) && this.isInEpoch(), signal);
  }

  isCurrent(): Promise<boolean> {
    return this.recorder.confirm();
  }

  notify(text: string): void {
    this.recorder.notify(text);
  }

  private async until(holds: () => Promise<boolean>, signal: AbortSignal): Promise<void> {
    while (!(await holds())) {
      await pause(EPOCH_POLL_MS, signal);
      signal.throwIfAborted();
    }
    signal.throwIfAborted();
  }
}

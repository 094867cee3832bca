import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DropState } from "@freshet/api/graph";
import { PegasusWorkServiceDefinition } from "@freshet/api/pegasus_work";
import { hasStatus, Status } from "@freshet/rpc/errors";
import { pause } from "@freshet/rpc/retry";
import type { StackFlags } from "../flags.ts";
import { printable, secondsOf } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { formatStatistics } from "../replicas/statistics.ts";
import { describeOutcome, describeOwnFailure } from "../runs/summary.ts";
import { withRecord } from "../stack/with-client.ts";
import { currentProgress } from "./status.ts";
import { SubmitDir } from "./submit-dir.ts";

const MOST_FAILURES = 50;
const POLL_MS = 100;

/** Like Pegasus's, it exits with 2 if the workflow has failed, unless it prints JSON. */
export async function analyze(folder: string, flags: StackFlags & { json?: boolean }): Promise<void> {
  const submitDir = SubmitDir.open(folder);
  const { state } = currentProgress(submitDir);
  const id = submitDir.record.session;
  await withRecord(submitDir.stackFlags(flags), async (client) => {
    const session = await client.session(id);
    const ended = await client.drops(id, { isApp: true, states: [DropState.ERROR] });
    const failed = ended.filter(({ error, attempts }) => error && attempts.length > 0);
    if (flags.json) {
      const jobs = failed.map(({ oid, error, attempts }) => ({ job: oid, error, attempts: attempts.length }));
      return printJson({ root_wf_uuid: id, submit_directory: submitDir.path, state, failed_jobs: jobs });
    }
    await print(`${describeOutcome(session, secondsOf(session))}\n${session.error && printable(`${session.error}\n`)}`);
    for (const drop of failed.slice(0, MOST_FAILURES)) await print(await describeOwnFailure(client, id, drop));
    if (failed.length > MOST_FAILURES) await print(`... and ${failed.length - MOST_FAILURES} more\n`);
    if (state === "Failure") process.exitCode = 2;
  });
}

export async function statistics(folder: string, flags: StackFlags & { output?: string }): Promise<void> {
  const submitDir = SubmitDir.open(folder);
  const { session } = submitDir.record;
  const text = await withRecord(submitDir.stackFlags(flags), async (client) =>
    formatStatistics(
      await client.session(session),
      await client.connect(PegasusWorkServiceDefinition).getStatistics({ session }),
    ),
  );
  const output = flags.output ?? join(submitDir.path, "statistics");
  mkdirSync(output, { recursive: true });
  writeFileSync(join(output, "summary.txt"), text);
  await print(text);
}

/** Returns once the jobs have stopped. */
export async function remove(folder: string, flags: StackFlags): Promise<void> {
  const submitDir = SubmitDir.open(folder);
  if (!submitDir.isRunning()) return print("The workflow is not running.\n");
  await withRecord(submitDir.stackFlags(flags), (client) => client.cancel(submitDir.record.session)).catch((error) => {
    // It has ended by itself meanwhile.
    if (!hasStatus(error, Status.FAILED_PRECONDITION)) throw error;
  });
  while (submitDir.isRunning()) await pause(POLL_MS);
  await print("The workflow has stopped. pegasus-run goes on with it.\n");
}

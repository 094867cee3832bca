import { type Session, SessionState } from "@freshet/api/session";
import type { TranslateReport } from "@freshet/api/translator";
import type { FreshetClient } from "@freshet/client/client";
import { hasEnded } from "@freshet/graph/states";
import { detailsOf, hasStatus, Status } from "@freshet/rpc/errors";
import { outliveReader, print, printWarnings } from "../output.ts";
import { commandAfterEdit, describeSavings } from "../reuse/summary.ts";
import { firstGently, STOP_SIGNALS } from "../signals.ts";
import type { OpenStack } from "../stack/open-stack.ts";
import { Dump } from "./dump.ts";
import type { FollowFlags } from "./flags.ts";
import { Progress } from "./progress.ts";
import { printReport } from "./report.ts";
import { agentFlagsToRepeat, describeFailure, describeOutcome, describeResults, flagsToRepeat } from "./summary.ts";

/** What came before the session was started or resumed. */
export interface Background {
  translateSeconds?: number;
  report?: TranslateReport;
  /** The number of the last notice that an earlier command has shown. */
  noticesSeen?: number;
}

/** Starts a session, follows it to its end, and reports. */
export async function follow(
  { client, own }: OpenStack,
  start: () => Promise<string>,
  flags: FollowFlags,
  { translateSeconds, report, noticesSeen }: Background = {},
): Promise<void> {
  outliveReader();
  if (!own && flags.typedAgentFlags?.length) {
    const message = `the stack that is running has its own agents, so this is ignored: ${flags.typedAgentFlags.join(", ")}`;
    printWarnings([
      { file: "", place: "", message, remedy: "Give it to `freshet up`, or choose another --state-dir." },
    ]);
  }
  const dump = flags.dump === undefined ? undefined : new Dump(flags.dump, client);
  const submittedAt = performance.now();
  // A session that another process runs need not end with this terminal.
  const session = await watchToEnd(client, start, own ? STOP_SIGNALS : ["SIGINT"], noticesSeen);
  const seconds = (performance.now() - submittedAt) / 1000;
  const repeat = flagsToRepeat(flags);

  // A Pegasus workflow's planner leaves the reused jobs out and says so, and the session never hears of them.
  const leftOut = report?.pegasus?.jobs.filter(({ action }) => action === "reuse").length || undefined;
  if (flags.json) await printReport(client, session, { seconds, translateSeconds }, dump, leftOut);
  else {
    await dump?.saveAll(session.id);
    await print(
      `${describeOutcome(session, seconds)}\n${leftOut ? "" : describeSavings(session)}${await describeResults(client, session, repeat, report)}`,
    );
  }
  if (session.state === SessionState.FINISHED) return;
  process.exitCode = 1;
  const forResume = own ? agentFlagsToRepeat(flags) : "";
  process.stderr.write(await describeFailure(client, session, repeat, forResume, flags.resumeCommand));
  if (session.state !== SessionState.FAILED || report?.pegasus || session.options?.simulate) return;
  const command = commandAfterEdit(session, process.argv.slice(2), repeat + forResume);
  process.stderr.write(`To go on after an edit, running only what has changed: ${command}\n`);
}

async function watchToEnd(
  client: FreshetClient,
  start: () => Promise<string>,
  signals: NodeJS.Signals[],
  noticesSeen = 0,
): Promise<Session> {
  const progress = new Progress(
    () => client.agents(),
    (session) => client.catalog.estimateTimeLeft({ session }),
    noticesSeen,
  );
  const started = start();
  const cancel = firstGently(() => {
    progress.say("Cancelling. Press Ctrl-C again to leave at once.");
    started
      .then((id) => client.cancel(id))
      .catch((error) => {
        // It has ended by itself meanwhile.
        if (!hasStatus(error, Status.FAILED_PRECONDITION)) progress.say(`Could not cancel: ${detailsOf(error)}`);
      });
  });
  for (const signal of signals) process.on(signal, cancel);
  try {
    for await (const session of client.watch(await started)) {
      progress.show(session);
      if (hasEnded(session.state)) return session;
    }
    throw new Error("the session's updates ended before it did");
  } finally {
    for (const signal of signals) process.off(signal, cancel);
    progress.close();
  }
}

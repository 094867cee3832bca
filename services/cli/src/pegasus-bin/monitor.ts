import { closeSync, writeFileSync, writeSync } from "node:fs";
import { posix } from "node:path";
import type { PegasusOutput } from "@freshet/api/pegasus";
import { ReplicaCatalogServiceDefinition } from "@freshet/api/replica_catalog";
import { type Session, SessionState } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { Replicas } from "@freshet/client/replicas";
import type { Translated } from "@freshet/client/translate";
import { hasErrorCode } from "@freshet/input/problems";
import { formatLines } from "@freshet/replica-catalog/formats/text";
import { hasStatus, Status } from "@freshet/rpc/errors";
import type { FollowFlags } from "../runs/flags.ts";
import { follow } from "../runs/follow.ts";
import { openStack } from "../stack/open-stack.ts";
import { agentNames } from "../stack/with-client.ts";
import { progressOf } from "./progress.ts";
import { SubmitDir } from "./submit-dir.ts";

/** The pipe on which `pegasus-run` waits to hear that the session has begun. */
const ANSWER_FD = 3;

/** Runs a submit folder's session to its end, and keeps its progress file current. */
export async function monitor(folder: string, given: FollowFlags): Promise<void> {
  const submitDir = SubmitDir.open(folder);
  const flags = submitDir.stackFlags(given);
  const lock = submitDir.lock();
  let last: Session | undefined;
  submitDir.writeProgress(progressOf("Running"));
  // The end is written last of all, so that whoever waits for it finds the state folder free.
  process.on("exit", () => {
    submitDir.writeProgress(progressOf(last?.state === SessionState.FINISHED ? "Success" : "Failure", last?.apps));
    lock.release();
  });

  const translated = submitDir.plan();
  const stack = await openStack({ purpose: "run", flags, agents: () => agentNames(flags.agents ?? 1) });
  const { client, own } = stack;
  try {
    await stack.ready;
    own?.state.postNotice({ server: await own.stack.listen() });
    const id = await begin(client, submitDir, translated);
    answer();
    async function keepProgress(): Promise<void> {
      for await (last of client.watch(id)) submitDir.writeProgress(progressOf("Running", last.apps));
    }
    await Promise.all([follow(stack, async () => id, flags, { report: translated.report }), keepProgress()]);
    writeFileSync(submitDir.replicasFile, await registered(client, translated.report.pegasus?.outputs ?? []));
  } finally {
    await stack.close();
  }
}

/** Submits the session, or resumes it if it has run before and did not finish. */
async function begin(client: FreshetClient, { record }: SubmitDir, translated: Translated): Promise<string> {
  const { session, workflow } = record;
  const earlier = await client.session(session).catch((error) => {
    if (!hasStatus(error, Status.NOT_FOUND)) throw error;
  });
  if (!earlier) await client.submit(translated, { session, name: workflow });
  else if (earlier.state === SessionState.FAILED || earlier.state === SessionState.CANCELLED)
    await client.resume(session);
  return session;
}

function answer(): void {
  try {
    writeSync(ANSWER_FD, "begun");
  } catch (error) {
    // The session has begun, so it goes on even if nobody is left to hear of it.
    if (!hasErrorCode(error, "EPIPE")) throw error;
  }
  closeSync(ANSWER_FD);
}

async function registered(client: FreshetClient, outputs: readonly PegasusOutput[]): Promise<string> {
  const names = new Set(outputs.flatMap(({ lfn }) => [lfn, posix.basename(lfn)]));
  const destinations = new Set(outputs.map(({ destination }) => destination));
  const found = await new Replicas(client.connect(ReplicaCatalogServiceDefinition)).lookup([...names]);
  return formatLines([...found.values()].flat().filter(({ pfn }) => destinations.has(pfn.replace(/^file:\/\//, ""))));
}

import { isAbsolute } from "node:path";
import { type Session, SessionState } from "@freshet/api/session";
import { type FollowWorkflowResponse, WorkflowServiceDefinition } from "@freshet/api/workflow";
import type { FreshetClient } from "@freshet/client/client";
import { explain } from "@freshet/client/explain";
import { completedResults } from "@freshet/client/results";
import { firstThatFit, MOST_MESSAGE_BYTES } from "@freshet/graph/message-size";
import { hasEnded } from "@freshet/graph/states";
import { inputError } from "@freshet/input/problems";
import type { Service } from "@freshet/rpc/service";
import { withReusedOutputs } from "./reused-outputs.ts";

/** The session shares the message. */
const ROOM = MOST_MESSAGE_BYTES / 2;
const LONGEST_FAILURE = 100_000;

/**
 * What `freshet run` does for its user, done for a gRPC client. It keeps no state, and is made of calls to the other
 * services. It lies here because, like the command, it reads catalog files with the replica catalog's own code.
 */
export function workflowService(client: FreshetClient): Service<WorkflowServiceDefinition> {
  return {
    definition: WorkflowServiceDefinition,
    implementation: {
      async submitWorkflow({ workflow, catalogs, folder, session, options, translation }) {
        if (!workflow)
          throw inputError("the request has no workflow", "Give the file's name and content in `workflow`.");
        if (folder && !isAbsolute(folder))
          throw inputError(`the folder ${folder} is relative`, "Give its absolute path.");
        // Most stacks never get this call, and need not load the readers of catalogs.
        const [{ translateToRun }, { optionsFromFiles }] = await Promise.all([
          import("../runs/translation.ts"),
          import("./catalogs.ts"),
        ]);
        const source = { ...workflow, name: workflow.name || "workflow" };
        const simulate = options?.simulate;
        const checks = { simulate, folder: folder || process.cwd() };
        const pegasus = await optionsFromFiles(catalogs, checks.folder, translation?.pegasus);
        const rerun = [...pegasus.rerun, ...(options?.rerun ?? [])];
        const reading = { ...translation, pegasus: { ...pegasus, simulate, rerun } };
        const { translated, warnings } = await translateToRun({ client }, source, reading, checks);
        const submission = await client.submit(withReusedOutputs(translated), {
          ...options,
          session: session || undefined,
          name: source.name,
        });
        return { ...submission, warnings: firstThatFit(warnings, ROOM) };
      },

      async *followWorkflow({ session: id }, { signal }) {
        for await (const session of client.watch(id, signal)) {
          yield hasEnded(session.state) ? await outcomeOf(client, session) : { session };
        }
      },

      async *readData({ session, name }) {
        for await (const content of client.read(session, name)) yield { content };
      },

      async *readAppLog({ session, name, stderr }) {
        for await (const content of client.log(session, name, { stderr })) yield { content };
      },
    },
  };
}

async function outcomeOf(client: FreshetClient, session: Session): Promise<FollowWorkflowResponse> {
  const results = firstThatFit(await completedResults(client, session), ROOM);
  if (session.state === SessionState.FINISHED) return { session, results, failure: "" };
  const { summary, causes } = await explain(client, session.id);
  const failures = session.state === SessionState.FAILED ? causes.map(({ text }) => text) : [];
  return { session, results, failure: [summary, ...failures].join("\n").slice(0, LONGEST_FAILURE) };
}

import type { FreshetClient } from "@freshet/client/client";
import { inputError } from "@freshet/input/problems";
import { pause } from "@freshet/rpc/retry";
import type { EmbeddedOptions } from "../stack/embedded.ts";
import { hasStack, type OpenStack, openStack } from "../stack/open-stack.ts";
import { agentNames } from "../stack/with-client.ts";
import type { FollowFlags, RunFlags } from "./commands.ts";

/** A run that is over sooner is not worth opening a port for. */
const LISTEN_AFTER_MS = 1_000;

export function run(file: string, flags: RunFlags): Promise<void> {
  return withRunStack(
    flags,
    () => agentNames(flags.agents ?? 1),
    async (stack) => {
      const [{ translateForRun, submitTranslated }, { follow }] = await Promise.all([
        import("./submission.ts"),
        import("./follow.ts"),
      ]);
      const start = performance.now();
      const translated = await translateForRun(stack, file, flags);
      const translateSeconds = (performance.now() - start) / 1000;
      await stack.ready;
      const keepData = flags.keepData || flags.dump !== undefined;
      const submit = async (): Promise<string> =>
        (await submitTranslated(stack.client, translated, file, { ...flags, keepData })).session.id;
      await follow(stack, submit, flags, { translateSeconds, report: translated.report });
    },
  );
}

export function resume(session: string, flags: FollowFlags): Promise<void> {
  if (!hasStack(flags)) {
    throw inputError(
      `there is no session "${session}" here`,
      "Go to the folder where it ran, or give --state-dir or --server.",
    );
  }
  const asBefore = async (client: FreshetClient): Promise<string[]> => {
    const names = (await client.session(session)).members.map(({ name }) => name);
    return names.length > 0 ? names : agentNames(1);
  };
  return withRunStack(flags, flags.agents ? () => agentNames(flags.agents ?? 1) : asBefore, async (stack) => {
    const { follow } = await import("./follow.ts");
    await stack.ready;
    await follow(stack, async () => (await stack.client.resume(session)).id, flags);
  });
}

/** While it runs, `status`, `logs` and `cancel` in another terminal reach the stack through a port of its own. */
async function withRunStack(
  flags: FollowFlags,
  agents: EmbeddedOptions["agents"],
  work: (stack: OpenStack) => Promise<void>,
): Promise<void> {
  const stack = await openStack({ purpose: "run", flags, agents });
  if (flags.ui) {
    const { withPage } = await import("../gateway/run-page.ts");
    return withPage(stack, flags, () => work(stack)).finally(stack.close);
  }
  const { own } = stack;
  const over = new AbortController();
  const listening = own && listenInTime(own, over.signal);
  try {
    await work(stack);
  } finally {
    over.abort();
    await listening;
    await stack.close();
  }
}

async function listenInTime({ stack, state }: NonNullable<OpenStack["own"]>, over: AbortSignal): Promise<void> {
  try {
    await stack.ready;
    await pause(LISTEN_AFTER_MS, over);
    if (!over.aborted) state.postNotice({ server: await stack.listen() });
  } catch (err) {
    stack.log.warn({ err }, "other commands cannot reach this run");
  }
}

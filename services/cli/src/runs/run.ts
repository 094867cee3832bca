import type { FreshetClient } from "@freshet/client/client";
import { isDiskFull } from "@freshet/input/files";
import { inputError } from "@freshet/input/problems";
import { pause, retry } from "@freshet/rpc/retry";
import type { EmbeddedOptions } from "../stack/embedded.ts";
import { adviseOnHalt } from "../stack/halt.ts";
import { hasStack, type OpenStack, openStack } from "../stack/open-stack.ts";
import { agentNames } from "../stack/with-client.ts";
import { answerForeground, detach, inBackground } from "./detach.ts";
import type { FollowFlags, RunFlags } from "./flags.ts";
import type { Background } from "./follow.ts";

/** A run that is over sooner is not worth opening a port for. */
const LISTEN_AFTER_MS = 1_000;

/** Begins a session, and gives its id. */
type Start = () => Promise<string>;
type Follow = (start: Start, background?: Background) => Promise<void>;

export function run(file: string, flags: RunFlags): Promise<void> {
  if (flags.detach && !inBackground) return detach(flags, file === "-" || file === "/dev/stdin");
  return withRunStack(
    flags,
    () => agentNames(flags.agents ?? 1),
    async (stack, follow) => {
      const { translateForRun, submitTranslated } = await import("./submission.ts");
      const start = performance.now();
      const translated = await translateForRun(stack, file, flags);
      const translateSeconds = (performance.now() - start) / 1000;
      await stack.ready;
      const keepData = flags.keepData || flags.dump !== undefined;
      const submit = async (): Promise<string> =>
        (await submitTranslated(stack.client, translated, file, { ...flags, keepData })).session.id;
      await follow(submit, { translateSeconds, report: translated.report });
    },
  );
}

export function resume(session: string, flags: FollowFlags & { acceptChanges?: boolean }): Promise<void> {
  if (!hasStack(flags)) {
    throw inputError(
      `there is no session "${session}" here`,
      "Go to the folder where it ran, or give --state-dir or --server.",
    );
  }
  if (flags.detach && !inBackground) return detach(flags, false);
  const asBefore = async (client: FreshetClient): Promise<string[]> => {
    const names = (await client.session(session)).members.map(({ name }) => name);
    return names.length > 0 ? names : agentNames(1);
  };
  return withRunStack(flags, flags.agents ? () => agentNames(flags.agents ?? 1) : asBefore, async (stack, follow) => {
    await stack.ready;
    const noticesSeen = (await stack.client.session(session)).notices.at(-1)?.number;
    await follow(async () => (await stack.client.resume(session, flags)).id, { noticesSeen });
  });
}

/** While it runs, `status`, `logs` and `cancel` in another terminal reach the stack through a port of its own. */
async function withRunStack(
  flags: FollowFlags,
  agents: EmbeddedOptions["agents"],
  work: (stack: OpenStack, follow: Follow) => Promise<void>,
): Promise<void> {
  const report = inBackground ? answerForeground() : undefined;
  const stack = await openStack({ purpose: "run", flags, agents });
  const follow = followerOf(stack, flags, report);
  if (flags.ui) {
    const { withPage } = await import("../gateway/run-page.ts");
    return withPage(stack, flags, () => work(stack, follow)).finally(stack.close);
  }
  const { own } = stack;
  const over = new AbortController();
  const listening = own && listenInTime(own, over.signal);
  try {
    await work(stack, follow);
  } finally {
    over.abort();
    await listening;
    await stack.close();
  }
}

function followerOf(stack: OpenStack, flags: FollowFlags, report?: (session: string) => Promise<void>): Follow {
  // They load while the database starts.
  const loading = Promise.all([import("./follow.ts"), import("./summary.ts")]);
  return async (start, background) => {
    const [{ follow }, { agentFlagsToRepeat, flagsToRepeat }] = await loading;
    const begin: Start = async () => {
      const id = await start();
      adviseOnHalt(`To go on afterwards: freshet resume ${id}${flagsToRepeat(flags)}${agentFlagsToRepeat(flags)}\n`);
      await report?.(id);
      return id;
    };
    // A stack that was running needs nobody in the background to watch its session.
    if (report && !stack.own && flags.dump === undefined) await begin();
    else await follow(stack, begin, flags, background);
  };
}

async function listenInTime({ stack, state }: NonNullable<OpenStack["own"]>, over: AbortSignal): Promise<void> {
  try {
    await stack.ready;
    await pause(LISTEN_AFTER_MS, over);
    if (over.aborted) return;
    const server = await stack.listen();
    const pauseAfter = (error: unknown): number | undefined => (isDiskFull(error) ? LISTEN_AFTER_MS : undefined);
    await retry(async () => state.postNotice({ server }), { signal: over, pauseAfter });
  } catch (err) {
    stack.log.warn({ err }, "other commands cannot reach this run");
  }
}

import { inputError } from "@freshet/input/problems";
import type { StackFlags } from "../flags.ts";
import { print } from "../output.ts";
import { serverOf } from "../serving/services.ts";
import { openStack } from "../stack/open-stack.ts";
import { StateDir } from "../stack/state-dir.ts";
import type { SubmissionFlags } from "./flags.ts";
import { follow } from "./follow.ts";
import { run } from "./run.ts";
import { submitTranslated, translateForRun } from "./submission.ts";

interface SubmitFlags extends StackFlags, SubmissionFlags {
  physicalGraph?: string;
  sessionId?: string;
  host?: string;
  port?: number;
  wait?: boolean;
}

export async function submit(argument: string | undefined, { host, port, ...given }: SubmitFlags): Promise<void> {
  const file = argument ?? given.physicalGraph ?? "-";
  const server = serverOf({ host, port, server: given.server });
  const flags = { ...given, server, session: given.session ?? given.sessionId };
  if (!server && !new StateDir(flags.stateDir).notice()) {
    console.error("No stack is running here, so the session runs in this process.");
    return run(file, flags);
  }
  const stack = await openStack({ purpose: "run", flags, agents: () => [] });
  try {
    if (stack.own)
      throw inputError("the stack that was running here has gone", "Start it with `freshet up`, or use `freshet run`.");
    const translated = await translateForRun(stack, file, flags);
    const start = async (): Promise<string> =>
      (await submitTranslated(stack.client, translated, file, flags)).session.id;
    if (flags.wait) await follow(stack, start, flags);
    else await print(`${await start()}\n`);
  } finally {
    await stack.close();
  }
}

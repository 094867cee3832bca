import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { print, printJson } from "../output.ts";
import { StateDir } from "../stack/state-dir.ts";
import type { FollowFlags } from "./flags.ts";

const BACKGROUND_VARIABLE = "FRESHET_DETACHED";

/** Whether this is the process that `detach` has started. A `freshet` that one of its apps runs is not. */
export const inBackground = process.env[BACKGROUND_VARIABLE] !== undefined;
delete process.env[BACKGROUND_VARIABLE];

/**
 * Runs this same command again, in a session of its own and with its output in a file. Prints the session's id once
 * it has begun. A command that ends before that has its words and its exit code passed on.
 */
export async function detach({ stateDir, json }: FollowFlags, readsInput: boolean): Promise<void> {
  const folder = new StateDir(stateDir).detachedRuns;
  const draft = join(folder, `.starting-${randomUUID()}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const output = openSync(draft, "a");
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    env: { ...process.env, [BACKGROUND_VARIABLE]: "1" },
    stdio: [readsInput ? "inherit" : "ignore", output, output, "ipc"],
    detached: true,
  });
  closeSync(output);
  // Unlike "exit", "close" comes after the last message.
  const [outcome] = await Promise.race([once(child, "message"), once(child, "close")]);
  const said = readFileSync(draft, "utf8");
  process.stderr.write(said);
  if (typeof outcome !== "string") {
    rmSync(draft);
    if (said === "") console.error("freshet: the run ended before its session began. Check that the disk is not full.");
    process.exitCode = outcome || 1;
    return;
  }
  renameSync(draft, join(folder, `${outcome}.log`));
  if (child.connected) child.disconnect();
  child.unref();
  await (json ? printJson({ session: outcome }) : print(`${outcome}\n`));
}

/** In the background: gives the function that reports the session. Until then, Ctrl-C in the foreground ends this too. */
export function answerForeground(): (session: string) => Promise<void> {
  const giveUp = (): never => process.exit(1);
  process.on("disconnect", giveUp);
  process.channel?.unref();
  return (session) => {
    process.off("disconnect", giveUp);
    // The session has begun, so it goes on even if nobody is left to hear of it.
    return new Promise((resolve) => process.send?.(session, undefined, undefined, () => resolve()));
  };
}

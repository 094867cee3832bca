import { inputError } from "@freshet/input/problems";
import { pause } from "@freshet/rpc/retry";
import { formatTable } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { type Progress, totalOf } from "./progress.ts";
import { SubmitDir } from "./submit-dir.ts";

const USUAL_WATCH_SECONDS = 60;

export async function showStatus(folder: string, flags: { watch?: string | true; jsonrv?: boolean }): Promise<void> {
  const { watch } = flags;
  // In `-w FOLDER` the flag has taken the folder.
  if (typeof watch === "string" && !/^\d+$/.test(watch)) return showStatus(watch, { ...flags, watch: true });
  const submitDir = SubmitDir.open(folder);
  if (!submitDir.progress())
    return flags.jsonrv ? printJson({ dags: {} }) : print("The workflow has not been started.\n");
  for (;;) {
    const progress = currentProgress(submitDir);
    const { state, done, running, waiting, failed } = progress;
    const total = totalOf(progress);
    const percent = Math.floor((1000 * done) / total) / 10;
    const dagname = `${submitDir.record.name}.dag`;
    const counts = { unready: waiting, ready: 0, pre: 0, queued: running, post: 0, succeeded: done, failed };
    const totals = { ...counts, percent_done: percent, total };
    if (flags.jsonrv) await printJson({ totals, dags: { root: { ...totals, dagname, state } } });
    else {
      const header = ["UNREADY", "READY", "PRE", "IN_Q", "POST", "DONE", "FAIL", "%DONE", "STATE", "DAGNAME"];
      const row = [...Object.values(counts).map(String), percent.toFixed(1), state, `*${dagname}`];
      await print(`${formatTable([header, row])}Summary: 1 DAG total (${state}:1)\n`);
    }
    if (!watch || state !== "Running") return;
    await pause(1000 * (watch === true ? USUAL_WATCH_SECONDS : Math.max(1, Number(watch))));
  }
}

/** A run that a restart of the machine cut short has not ended its progress file. */
export function currentProgress(submitDir: SubmitDir): Progress {
  const isRunning = submitDir.progress()?.state === "Running" && submitDir.isRunning();
  const progress = submitDir.progress();
  if (!progress) throw inputError("its workflow has not been started", "Use pegasus-run.", { file: submitDir.path });
  return progress.state === "Running" && !isRunning ? { ...progress, state: "Failure" } : progress;
}

import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { hostname } from "node:os";
import { basename, join, resolve } from "node:path";
import { translate } from "@freshet/client/translate";
import { hasErrorCode, inputError, messageOf } from "@freshet/input/problems";
import { shellWord, shellWords } from "@freshet/input/shell-words";
import type { StackFlags } from "../flags.ts";
import { localTranslator } from "../local-translator.ts";
import { print, printJson, printWarnings } from "../output.ts";
import type { PegasusFlags } from "../pegasus/flag-values.ts";
import { gatherOptions } from "../pegasus/options.ts";
import { StateDir } from "../stack/state-dir.ts";
import { PEGASUS_BIN, PEGASUS_VERSION } from "./installation.ts";
import { describeStart, startInBackground } from "./run.ts";
import { SubmitDir, type SubmitRecord } from "./submit-dir.ts";

interface PlanFlags extends Omit<PegasusFlags, "cleanup">, StackFlags {
  dax?: string;
  dir: string;
  relativeSubmitDir?: string;
  basename?: string;
  group: string;
  /** A strategy, or false with `--nocleanup`. */
  cleanup?: string | boolean;
  reuse?: string[];
  outputMap?: string;
  submit?: boolean;
  json?: boolean;
}

/** As in Pegasus 5, what earlier runs registered counts only if `--reuse` names their folders. */
export async function plan(argument: string, flags: PlanFlags): Promise<void> {
  const file = flags.dax ?? argument;
  const stack = runningStack(flags);
  const pegasus = await gatherOptions(
    {
      ...flags,
      stateDir: stack?.stateDir,
      cleanup: flags.cleanup !== false && flags.cleanup !== "none",
      cluster: flags.cluster ?? ["none"],
      relativeDir: flags.relativeDir ?? flags.relativeSubmitDir,
      replicas: [...(flags.replicas ?? []), ...(flags.reuse ?? []).flatMap(catalogsIn)],
    },
    file,
  );
  const translated = await translate(localTranslator(), file, { pegasus });
  printWarnings(translated.report.warnings);
  if (flags.outputMap) {
    const remedy = "To choose each output's place, set pegasus.dir.storage.mapper=Replica.";
    printWarnings([{ file: "", place: "--output-map", message: "it is ignored", remedy }]);
  }
  if (!translated.report.pegasus) throw inputError("this is not a Pegasus workflow", "Use `freshet run`.", { file });

  const label = translated.report.pegasus.label || "workflow";
  const user = process.env.USER || "user";
  const path = makeSubmitFolder(flags, [user, flags.group, label].map(plainName));
  const name = flags.basename ? plainName(flags.basename) : `${plainName(label)}-0`;
  const session = randomUUID();
  // Pegasus's client refuses a key that it does not know.
  const braindump = {
    user,
    submit_hostname: hostname(),
    root_wf_uuid: session,
    wf_uuid: session,
    dax: resolve(file),
    dax_label: label,
    dax_index: "0",
    pegasus_wf_name: name,
    timestamp: new Date()
      .toISOString()
      .replace(/[-:]|\.\d+Z/g, "")
      .concat("+0000"),
    basedir: resolve(flags.dir),
    submit_dir: path,
    planner: join(PEGASUS_BIN, "pegasus-plan"),
    planner_version: PEGASUS_VERSION,
    planner_arguments: shellWords(process.argv.slice(process.argv.indexOf("plan") + 1)),
    rundir: basename(path),
    bindir: PEGASUS_BIN,
    vogroup: flags.group,
    dag: `${name}.dag`,
    type: "dag",
  };
  const submitDir = SubmitDir.fill(path, { name, workflow: file, session, stack }, translated, braindump);
  if (flags.submit && !(await startInBackground(submitDir, flags))) return;
  const message = flags.submit ? describeStart(submitDir) : "The workflow is planned. To start it:\n";
  if (flags.json) await printJson({ ...braindump, message });
  else await print(flags.submit ? message : `${message}\npegasus-run ${shellWord(path)}\n`);
}

/** The stack that `--server` names, or that `freshet up` serves from the state folder. */
function runningStack({ server, stateDir }: StackFlags): SubmitRecord["stack"] {
  const state = new StateDir(stateDir);
  if (server) return { server, stateDir: state.path };
  if (!state.notice()) return undefined;
  const attempt = state.tryLock("look");
  if ("release" in attempt) attempt.release();
  return "holder" in attempt && attempt.holder.purpose === "up" ? { stateDir: state.path } : undefined;
}

/** Where an earlier run, of Freshet's or of Pegasus's, registered its outputs. */
function catalogsIn(folder: string): string[] {
  const names = (existsSync(folder) ? readdirSync(folder) : []).filter((name) => /\.replicas\.(rc|db)$/.test(name));
  if (names.length === 0) {
    const remedy = "Give --reuse the submit folder of a run that has ended.";
    printWarnings([{ file: folder, place: "", message: "it holds no registered outputs to reuse", remedy }]);
  }
  return names.map((name) => join(folder, name));
}

function plainName(text: string): string {
  return text.replace(/^\.|[^\p{L}\d_.-]/gu, "_").slice(0, 100);
}

function makeSubmitFolder({ dir, relativeSubmitDir, relativeDir }: PlanFlags, usual: string[]): string {
  const given = relativeSubmitDir ?? relativeDir;
  const folder = resolve(join(dir, ...(given === undefined ? usual : [given])));
  try {
    mkdirSync(folder, { recursive: true });
    return given === undefined ? makeNextRun(folder) : folder;
  } catch (error) {
    throw inputError(`it cannot be made: ${messageOf(error)}`, "Give another --dir.", { file: folder });
  }
}

function makeNextRun(parent: string): string {
  const last = readdirSync(parent).reduce((most, name) => Math.max(most, Number(/^run(\d+)$/.exec(name)?.[1] ?? 0)), 0);
  for (let run = last + 1; ; run++) {
    const folder = join(parent, `run${String(run).padStart(4, "0")}`);
    try {
      mkdirSync(folder);
      return folder;
    } catch (error) {
      // Another plan has just taken it.
      if (!hasErrorCode(error, "EEXIST")) throw error;
    }
  }
}

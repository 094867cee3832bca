import { appendFile, mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import type { App, AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { daliugeEnvironment } from "@freshet/components/path-variables";
import type { Json } from "@freshet/graph/graph";
import { paramValue } from "@freshet/graph/params";
import { shellWord } from "@freshet/input/shell-words";
import { describeExit, type Exit } from "@freshet/processes/exit";
import { appEnvironment, CommandFailed, runCommand } from "@freshet/processes/run-command";
import { commandCode } from "../command-line/command-code.ts";
import { CommandLine, withShellArguments } from "../command-line/command-line.ts";
import type { LinkedDrops } from "../command-line/linked-drops.ts";
import { type CommandLineValues, commandOf } from "../command-line/parameters.ts";

type Values = CommandLineValues & {
  readonly num_of_procs: number;
  readonly one_communicator: boolean;
  readonly args: Json | undefined;
};

/** Open MPI 4 and 5. Without these it refuses root and small hosts, and pins every app to the same cores. */
const MPIRUN_DEFAULTS = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_hwloc_base_binding_policy: "none",
  PRTE_MCA_rmaps_default_mapping_policy: ":oversubscribe",
  PRTE_MCA_hwloc_default_binding_policy: "none",
  // Under Slurm, mpirun starts a step of its own, which would wait for ever for the cores and memory of the agents'.
  SLURM_OVERLAP: "1",
  OMPI_MCA_plm_slurm_args: "--mem=0",
  PRTE_MCA_plm_slurm_args: "--mem=0",
};

// mpirun ends all ranks at the first failure, so a failed rank first gives the others a moment to report.
const RANK_WRAPPER = `
folder=$1 ranks=$2
shift 2
"$@"
code=$?
echo $code >"$folder/\${OMPI_COMM_WORLD_RANK:-\${PMIX_RANK:-$PMI_RANK}}"
for _ in {1..20}; do
  reported=("$folder"/*)
  ((code == 0 || \${#reported[@]} >= ranks)) && break
  sleep 0.1
done
exit $code`;

export function mpiApp(host: Host): App<Values> {
  const defaults = Object.fromEntries(Object.entries(MPIRUN_DEFAULTS).filter(([name]) => !(name in process.env)));
  return {
    code(context) {
      const command = [commandOf(context.values, context.params), ...argumentWords(context.values.args)].join(" ");
      // Its place among the ranks decides whether it runs anything at all.
      return commandCode(context, command, host, { variables: context.values.one_communicator ? ["FRESHET_IID"] : [] });
    },
    async run(context) {
      const { values, params, sessionDir } = context;
      const count = ranksToStart(context);
      if (count === 0) {
        return appendFile(context.logFiles().stdout, "This rank runs in the job of rank 0, which has its logs.\n");
      }
      const line = await CommandLine.of(context, host);
      const command = [commandOf(values, params), ...argumentWords(values.args)].join(" ");
      const script = await line.script(withBraces(command, line.drops));
      const ranks = String(count);
      // Ranks on other hosts do not inherit mpirun's environment.
      const variables = Object.entries({ ...appEnvironment(context), ...daliugeEnvironment(context) });
      const folder = await mkdtemp(join(sessionDir, ".ranks-"));
      const rank = [
        "env",
        ...variables.map((entry) => entry.join("=")),
        "bash",
        "-c",
        RANK_WRAPPER,
        "rank",
        folder,
        ranks,
      ];
      try {
        await withShellArguments(script, sessionDir, (args, shown) =>
          runCommand(context, {
            host,
            argv: ["mpirun", "-n", ranks, ...rank, "bash", ...args],
            shown: `mpirun -n ${ranks} bash -c ${shellWord(shown)}`,
            env: defaults,
          }),
        );
      } catch (error) {
        if (!(error instanceof CommandFailed)) throw error;
        const codes = await exitCodes(folder, count);
        throw new CommandFailed(
          codes.some(Boolean) ? describeRanks(codes, error.exit) : `mpirun ${error.message}`,
          error.exit,
        );
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    },
  };
}

/** An Mpi node has a drop for each of its `num_of_procs` ranks, with the rank at the end of the iid. */
function ranksToStart({ values, params, iid }: AppContext<Values>): number {
  if (values.one_communicator) return /[-/]0*[1-9]\d*$/.test(iid) ? 0 : values.num_of_procs;
  const isRank = /^mpi$/i.test(String(params.category)) && paramValue(params, "num_of_procs") !== undefined;
  return isRank ? 1 : values.num_of_procs;
}

/** Each item of a list is one word, in which placeholders still count. */
function argumentWords(args: Json | undefined): string[] {
  if (Array.isArray(args)) return args.map((word) => shellWord(String(word)));
  return args === undefined ? [] : [String(args)];
}

/** DALiuGE's MPI app writes `{name}` as `%name%`. */
function withBraces(command: string, drops: LinkedDrops): string {
  return command.replace(/%([\w.-]+)%/g, (whole, name) =>
    drops.has(name) || drops.arguments.has(name) ? `{${name}}` : whole,
  );
}

/** Undefined for a rank that was stopped before it could report. */
async function exitCodes(folder: string, ranks: number): Promise<(number | undefined)[]> {
  const codes = new Map<string, string>();
  for (const rank of await readdir(folder)) codes.set(rank, await readFile(join(folder, rank), "utf8"));
  return Array.from({ length: ranks }, (_, rank) => codes.get(String(rank))).map((text) =>
    text ? Number(text) : undefined,
  );
}

/** Such as "rank 3 exited with code 7; ranks 0-2, 4 exited with code 0". */
function describeRanks(codes: readonly (number | undefined)[], exit: Exit): string {
  const runs = new Map<number | undefined, [first: number, last: number][]>();
  for (const [rank, code] of codes.entries()) {
    const own = runs.get(code) ?? [];
    if (rank > 0 && codes[rank - 1] === code) own[own.length - 1][1] = rank;
    else own.push([rank, rank]);
    runs.set(code, own);
  }
  const failuresFirst = [...runs].sort(([a], [b]) => Number(!a) - Number(!b));
  const groups = failuresFirst.map(([code, own]) => {
    const list = own.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(", ");
    const outOfMemory = exit.outOfMemory && code === exit.code;
    const how =
      code === undefined ? "had to be stopped" : describeExit({ ...exit, code, signal: undefined, outOfMemory });
    return `${/^\d+$/.test(list) ? "rank" : "ranks"} ${list} ${how}`;
  });
  return groups.join("; ");
}

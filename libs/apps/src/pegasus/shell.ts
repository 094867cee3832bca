import { shellWord } from "@freshet/input/shell-words";
import { checkedName } from "./files.ts";
import { type JobValues, textsOf } from "./parameters.ts";

/** The job's program and arguments, under `sh` if there is something to expand or `preparations` to make first. */
export function programWords(values: JobValues, preparations: readonly string[] = []): string[] {
  const { executable = "", shell_arguments: expanding } = values;
  const literal = [executable, ...(expanding === undefined ? textsOf(values.arguments) : [])];
  if (expanding === undefined && preparations.length === 0) return literal;
  const command = ['exec "$@"', ...(expanding ? [expanding] : []), ...redirections(values)].join(" ");
  return ["/bin/sh", "-c", [...preparations, command].join("; "), "sh", ...literal];
}

/** A wildcard must not match the files for the job's own output, so the shell opens those once it has expanded it. */
export function opensOwnStreams({ shell_arguments = "" }: JobValues): boolean {
  return /[*?[]/.test(shell_arguments);
}

function redirections(values: JobValues): string[] {
  if (!opensOwnStreams(values)) return [];
  const { stdout, stderr } = values;
  const to = (lfn: string): string => shellWord(`./${checkedName(lfn)}`);
  return [...(stdout ? [`>${to(stdout)}`] : []), ...(stderr ? [stderr === stdout ? "2>&1" : `2>${to(stderr)}`] : [])];
}

/** The words that go before a command so that it starts in the environment of the job's setup script. */
export function setupWords({ setup_script: script }: JobValues): string[] {
  if (!script) return [];
  // A function keeps the script from the command's words, and it gets none of the job's input or output.
  const setUp = `set_up() { . ${shellWord(script)} </dev/null >&2; }`;
  return ["bash", "--norc", "-c", `${setUp}; job_folder=$PWD; set_up && cd "$job_folder" && exec "$@"`, "bash"];
}

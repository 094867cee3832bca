import type { Json } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";
import { shellWord, shellWords } from "@freshet/input/shell-words";
import type { JobSetup } from "../job-setup.ts";
import type { Copy } from "../replicas.ts";
import type { Task } from "../tasks.ts";

const SCRIPT = /\.(sh|bash|py|[cm]?js)$/;
const NUMBER = /^-?[\d.]+$/;

/** Where to start looking for the code that a job runs. */
export interface Command {
  /** Lines for a shell: the job's own, and those of the scripts around it. */
  readonly texts: readonly string[];
  /** The programs and scripts that are copied into its folder. */
  readonly stagedFiles: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
  readonly isInContainer: boolean;
}

function wordsOf(value: Json | undefined): string[] {
  return Array.isArray(value) ? value.map(String) : [];
}

/** Numbers and logical names are left out, since they name no code and would make each job's command its own. */
export function commandOf({ uses }: Task, { params, placement, staged }: JobSetup, inputs: readonly Copy[]): Command {
  const names = new Set(uses.map(({ lfn }) => lfn));
  const words = wordsOf(params.arguments).filter((word) => !names.has(word) && !NUMBER.test(word));
  const line = `${shellWord(String(params.executable))} ${params.shell_arguments ?? shellWords(words)}`;
  const { pre, post } = asObject(params.scripts) ?? {};
  const around = [wordsOf(pre), wordsOf(post), params.setup_script ? [".", String(params.setup_script)] : []];
  const programs = staged.filter((program) => program !== placement?.image).flatMap(({ copies }) => copies.slice(0, 1));
  const files = [...programs, ...inputs.filter(({ location }) => SCRIPT.test(location))];
  return {
    texts: [
      line,
      ...throughMounts(line, placement?.container?.mounts),
      ...around.flatMap((each) => shellWords(each) || []),
    ],
    stagedFiles: files.flatMap(({ location, size }) => (size === undefined ? [] : location)).sort(),
    environment: (params.environment ?? {}) as Record<string, string>,
    isInContainer: placement?.container !== undefined,
  };
}

/** A line in a container, with the paths that it has from each mount spelt as on the host. */
function throughMounts(line: string, mounts: readonly string[] = []): string[] {
  return mounts.flatMap((mount) => {
    const [source, target] = mount.split(":").map((path) => path.replace(/\/+$/, ""));
    return target && target !== source ? line.replaceAll(target, () => source) : [];
  });
}

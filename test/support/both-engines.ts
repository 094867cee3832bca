import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { installedPath } from "@freshet/installation/paths";
import { runGraph } from "./run.ts";
import type { Spec } from "./specs.ts";

type Outputs = Record<string, string>;

/** Runs a graph here and in the DALiuGE that `python` has, and describes the drops whose oids end in a dot and a number. */
export async function onBothEngines(
  specs: Spec[],
  python: string,
  cwd: string,
  args: string[] = [],
): Promise<{ ours: Outputs; theirs: Outputs }> {
  const env = { DLG_ROOT: join(cwd, "dlg-root"), PYTHONPATH: installedPath("test/interop/fixtures") };
  const { report } = await runGraph(specs, { cwd, env, args: ["--python", python, ...args] });
  const outputs = report.drops.filter(({ oid }) => /\.\d+$/.test(oid));
  execFileSync(python, [installedPath("test/interop/daliuge_apps.py")], {
    cwd,
    input: JSON.stringify(Object.fromEntries(outputs.map(({ oid, file }) => [oid, file ?? null]))),
    env: { ...process.env, ...env },
  });
  return JSON.parse(readFileSync(join(cwd, "compared.json"), "utf8"));
}

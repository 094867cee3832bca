import { spawnSync } from "node:child_process";
import { inputError } from "@freshet/input/problems";
import { shellWord } from "@freshet/input/shell-words";
import { VERSION } from "@freshet/installation/paths";
import { print } from "../output.ts";
import { PEGASUS_BIN, PEGASUS_VERSION } from "./installation.ts";

type ConfigFlags = Partial<Record<"bin" | "python" | "pythonExternals" | "shDump" | "pythonDump" | "noeoln", boolean>>;

export function showVersion({ full }: { full?: boolean }): Promise<void> {
  return print(`${PEGASUS_VERSION}${full ? `-freshet-${VERSION}` : ""}\n`);
}

export function showConfig(flags: ConfigFlags): Promise<void> {
  return print(`${answerTo(flags)}${flags.noeoln ? "" : "\n"}`);
}

function answerTo({ bin, python, pythonExternals, shDump, pythonDump }: ConfigFlags): string {
  if (bin) return PEGASUS_BIN;
  if (python || pythonExternals) return pythonFolder();
  if (!shDump && !pythonDump) throw inputError("it is not clear what to print", "See pegasus-config --help.");
  const api = pythonFolder();
  const folders = Object.entries({
    pegasus_bin_dir: PEGASUS_BIN,
    pegasus_python_dir: api,
    pegasus_python_externals_dir: api,
  });
  const line = ([name, path]: [string, string]): string =>
    shDump ? `export ${name.toUpperCase()}=${shellWord(path)};` : `${name} = ${JSON.stringify(path)}`;
  return folders.map(line).join("\n");
}

/** Scripts put the answer on PYTHONPATH, where an empty one would mean their own folder. Ours holds no modules. */
function pythonFolder(): string {
  const code = "import os, Pegasus; print(os.path.dirname(list(Pegasus.__path__)[0]))";
  const { status, stdout } = spawnSync("python3", ["-c", code], { encoding: "utf8" });
  if (status === 0) return stdout.trim();
  console.error("warning: python3 does not have Pegasus's API. Install it with: pip install pegasus-wms.api");
  return PEGASUS_BIN;
}

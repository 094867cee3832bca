import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { scratchDir } from "@freshet/test/scratch";
import { expect, it } from "vitest";
import { NamedCode } from "./named-code.ts";

/** The files in a user's folder that a command is found to depend on. */
function filesFound(command: string, files: Record<string, string>, links: Record<string, string> = {}): string[] {
  const home = scratchDir();
  for (const [name, text] of Object.entries({ ...files, "lib/unused.sh": "", "lib/unused.py": "" })) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), text, { mode: 0o755 });
  }
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(home, name));
  const variable = (name: string): string | undefined => (name === "HOME" ? home : undefined);
  const found = new NamedCode({ cwd: scratchDir(), variable }).addCommand(command).stamps();
  return Object.keys(found).map((path) => relative(home, path));
}

it.each([
  `HERE="$(cd "$(dirname "\${BASH_SOURCE[0]}")" && pwd)"\n"$HERE/../lib/shared.sh"`,
  'ROOT=$( cd -- "$( dirname -- "$0" )/.." &> /dev/null && pwd -P ); . $ROOT/lib/shared.sh',
  `. "\${0%/*}/../lib/shared.sh"`,
  "self=$(realpath $0); top=`dirname $self`; . $(dirname $top)/lib/shared.sh",
  'cd "$(dirname "$0")/../lib"\nsh shared.sh',
])("follows a shell script to its neighbour: %s", (text) => {
  expect(filesFound("bash ~/bin/step.sh", { "bin/step.sh": text, "lib/shared.sh": "" })).toEqual([
    "bin/step.sh",
    "lib/shared.sh",
  ]);
});

it.each<[string, Record<string, string>]>([
  ["PYTHONPATH=~/lib python3 -c 'import fit; fit.go()'", { "lib/fit.py": "" }],
  ["cd ~; python3 - <<END\nimport fit\nEND", { "fit.py": "" }],
  [
    "python3 ~/step.py",
    { "step.py": "sys.path.insert(0, join(dirname(__file__), 'lib'))\nimport fit", "lib/fit.py": "" },
  ],
  [
    "python3 ~/bin/step.py",
    { "bin/step.py": "sys.path.append(str(Path(__file__).parents[1]))\nimport fit", "fit.py": "" },
  ],
  ["python3 ~/step.py", { "step.py": "os.system('sh lib/tidy.sh now')", "lib/tidy.sh": "" }],
  ["Rscript ~/step.R", { "step.R": 'source("lib/fit.R")', "lib/fit.R": 'source("more.R")', "lib/more.R": "# Empty" }],
  ["awk -f$HOME/sum.awk", { "sum.awk": "" }],
  ["cat ~/{a,b}.txt ~/part{1..2}", { "a.txt": "", "b.txt": "", part1: "", part2: "" }],
])("finds all that %s reads", (command, files) => {
  expect(filesFound(command, files).sort()).toEqual(Object.keys(files).sort());
});

it("looks for a linked script's modules beside the script itself", () => {
  const files = { "lib/step.py": "import fit", "lib/fit.py": "" };
  expect(filesFound("python3 ~/step.py", files, { "step.py": "lib/step.py" })).toEqual(["step.py", "lib/fit.py"]);
});

it.each<[string, string[]]>([
  ["cd ~; awk '{ print $1 * 2 }'; expr 2 \\* 3; echo $((2 * 3)) '*'", []],
  ["python3 ~/step.py <<END\n2 * 3\nEND", ["step.py"]],
  ["cd ~; cat *", ["step.py"]],
  ["cd ~; sh -c 'cat *'", ["step.py"]],
  ['cd ~; echo "$(cat *)"', ["step.py"]],
])("takes a star for a pattern only where the shell does: %s", (command, found) => {
  expect(filesFound(command, { "step.py": "pass" })).toEqual(found);
});

it("does not depend on what other apps have written to the session's folder", () => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, "image_12"), "");
  const code = new NamedCode({ cwd, variable: () => undefined }).addCommand("node <<END\nx = a * b\ny = c *2\nEND");
  expect(code.stamps()).toEqual({});
});

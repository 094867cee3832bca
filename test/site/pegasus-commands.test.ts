import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { installedPath } from "@freshet/installation/paths";
import { expect, it } from "vitest";
import { freshet } from "../support/cli.ts";
import { peerProgram } from "../support/peers.ts";
import { filesIn, folderWith } from "../support/pegasus-folder.ts";

const PYTHON = peerProgram("python");

/** Runs a program in a folder, with Freshet's Pegasus commands on the PATH, and gives what it prints. */
async function withCommands(cwd: string, program: string, ...args: string[]): Promise<string> {
  const bin = (await freshet(["pegasus-bin"], { cwd })).stdout.trim();
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  return (await promisify(execFile)(program, args, { cwd, env })).stdout;
}

it.skipIf(!PYTHON)("runs the example for Pegasus's Python API", async () => {
  const printed = await withCommands(
    folderWith({}),
    PYTHON as string,
    installedPath("examples/pegasus-api/highest.py"),
  );
  expect(printed).toMatch(/Success.*ford,3.10\nbridge,2.75\n$/s);
});

it.skipIf(!PYTHON)(
  "lets Pegasus's client start, stop, mend and reuse several runs in one folder",
  async () => {
    const cwd = folderWith({});
    await withCommands(cwd, PYTHON as string, installedPath("test/site/pegasus_client.py"));
    expect(JSON.parse(readFileSync(join(cwd, "seen.json"), "utf8"))).toEqual({
      "at once": ["Running", "Failure"],
      analysis: expect.stringMatching(/only.*after 2 attempts.*No such file/s),
      removed: "Failure",
      "in the end": ["Success", "Success", "Failure", "Success"],
      folders: ["run0001", "run0002", "killed", "run0003"],
    });
    expect(filesIn(join(cwd, "wf-output"))).toEqual({ gated: "through\n", mended: "whole\n" });
    expect(readFileSync(join(cwd, "drawing.dot"), "utf8")).toContain('"only" -> "file:gated"');
  },
  300_000,
);

it("serves a shell script with older flags", async () => {
  const cwd = folderWith({
    "wf.dax": `<adag version="3.6" name="old"><job id="a" name="cat"><stdin name="in"/><stdout name="out"/></job></adag>`,
    "tc.txt": 'tr cat { site local { pfn "/bin/cat" } }',
    "pegasus.properties": "pegasus.catalog.replica=File\n",
    data: "carried\n",
  });
  const script = `set -e
    test -x "$(pegasus-config --bin)/condor_q"
    pegasus-rc-client insert in "file://$PWD/data" site=local
    folder=$(pegasus-plan -Dpegasus.register=false --dax wf.dax -s local --output-site local -O out --nocleanup -f --submit |
      sed -n 's/^pegasus-remove //p')
    pegasus-status --long --watch 1 "$folder"
    pegasus-version`;
  expect(await withCommands(cwd, "sh", "-c", script)).toMatch(/100\.0 +Success +\*old-0\.dag\n.*\n5\.1\.3\n$/);
  expect(filesIn(join(cwd, "out"))).toEqual({ out: "carried\n" });
});

it("tells a shell script what it ignores and how to go on, and its hooks the submit folder", async () => {
  const job = { type: "job", id: "a", name: "tool", profiles: { pegasus: { cores: 999 } } };
  const hooks = { shell: [{ _on: "end", cmd: 'touch "$PEGASUS_SUBMIT_DIR/told"' }] };
  const cwd = folderWith({
    "workflow.yml": JSON.stringify({ pegasus: "5.0", name: "wide", jobs: [job], hooks }),
    "pegasus.properties": "pegasus.catalog.transformation.directory=tools\n",
    "tools/tool": "#!/bin/sh\n",
  });
  const script = `pegasus-plan --relative-dir run --output-map map.txt --submit 2>&1
    FRESHET_CORES=999 pegasus-run run && pegasus-status --watch 1 run && ls run`;
  expect(await withCommands(cwd, "sh", "-c", script)).toMatch(
    /--output-map: it is ignored.*export FRESHET_CORES=999 instead.*Success.*\ntold\n/s,
  );
});

// Saves what this version stores, for every later one to open. Run it once per release, with `pg_dump` on the PATH.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { installedPath, VERSION } from "@freshet/installation/paths";
import { freshet } from "./cli.ts";
import { app, bash, CLASSES, data } from "./specs.ts";
import { startCluster } from "./stack.ts";

const GRAPH = [
  app("greet", "dlg.apps.simple.HelloWorldApp", { outputs: ["greeting"] }),
  data("greeting"),
  bash("fussy", 'echo "attempt $FRESHET_ATTEMPT"; test "$FRESHET_ATTEMPT" -gt 1', {
    inputs: ["greeting"],
    outputs: ["passed"],
  }),
  data("passed", CLASSES.null),
  app("copy", CLASSES.copy, { inputs: ["greeting", "passed"], outputs: ["result"] }),
  data("result"),
];

/** Leaves a session that has failed, one that has finished on being resumed, and a replica. */
async function fill(cwd: string): Promise<void> {
  writeFileSync(join(cwd, "graph.json"), JSON.stringify(GRAPH));
  const steps: [number, string][] = [
    [1, "run graph.json --session finished"],
    [0, "resume finished"],
    [1, "run graph.json --session failed"],
    [0, "replica insert sky.fits file:///data/sky.fits --site local"],
  ];
  for (const [expected, command] of steps) {
    const { code, stderr } = await freshet(command.split(" "), { cwd });
    if (code !== expected) throw new Error(`${command}: ${stderr}`);
  }
}

const into = installedPath(`test/fixtures/stored/${VERSION}`);
mkdirSync(into, { recursive: true });

const embedded = mkdtempSync(join(tmpdir(), "freshet-"));
await fill(embedded);
const leftOut = ["token", "freshet.log", ".lock", "reserve", "reserve.files"].map(
  (name) => `--exclude=.freshet/${name}`,
);
execFileSync("tar", [
  "-czf",
  join(into, "state.tar.gz"),
  "--owner=0",
  "--group=0",
  ...leftOut,
  "-C",
  embedded,
  ".freshet",
]);
rmSync(embedded, { recursive: true });

const cluster = await startCluster({ agents: 1 });
try {
  await fill(cluster.cwd);
  const dump = execFileSync("pg_dump", ["--inserts", "--no-owner", "--no-privileges", cluster.postgres.url], {
    encoding: "utf8",
  });
  // Lines that start with a backslash are for psql alone.
  writeFileSync(join(into, "database.sql.gz"), gzipSync(dump.replace(/^\\.*$/gm, "")));
} finally {
  await cluster.stop();
}

execFileSync(installedPath("node_modules/.bin/buf"), [
  "build",
  installedPath(""),
  "--exclude-source-info",
  "-o",
  join(into, "protos.binpb"),
]);

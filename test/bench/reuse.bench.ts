import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freshet } from "../support/cli.ts";
import { peerProgram, systemProgram } from "../support/peers.ts";
import { bash, file, type Spec } from "../support/specs.ts";
import { type Figure, median, repeat, secondsOf } from "./figure.ts";

const CHAINS = 5_000;
const INPUT_BYTES = 4 * 2 ** 30;
/** What the whole process has read, by any means. */
const PRINT_BYTES_READ =
  "--import=data:text/javascript,import%20fs%20from'node:fs';process.on('exit',()=>console.error(fs.readFileSync('/proc/self/io','utf8')))";

const SNAKEFILE = `
rule all:
    input: expand("out/{n}.b", n=range(${CHAINS}))
rule first:
    output: "out/{n}.a"
    shell: "echo {wildcards.n} > {output}"
rule second:
    input: "out/{n}.a"
    output: "out/{n}.b"
    shell: "rev {input} > {output}"
`;

/** The Snakefile's work: pairs of commands, each with a file of its own. Without a folder, the files have no paths. */
function pairs(folder: string | undefined, edited = -1): Spec[] {
  const output = (oid: string): Spec => file(oid, folder ? { filepath: join(folder, oid) } : {});
  return Array.from({ length: CHAINS }, (_, n) => [
    bash(`first${n}`, `echo ${n === edited ? "edited" : n} > %o0`, { outputs: [`${n}.a`] }),
    bash(`second${n}`, "rev %i0 > %o0", { inputs: [`${n}.a`], outputs: [`${n}.b`] }),
    ...[output(`${n}.a`), output(`${n}.b`)],
  ]).flat();
}

/** The seconds of the whole process, how many apps were reused, and the bytes that it read. */
async function run(
  cwd: string,
  graph: Spec[],
  ...args: string[]
): Promise<{ seconds: number; reused: number; read: number }> {
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, "graph.json"), JSON.stringify(graph));
  const start = performance.now();
  const { code, stdout, stderr } = await freshet(["run", "graph.json", ...args], {
    cwd,
    env: { NODE_OPTIONS: PRINT_BYTES_READ },
  });
  const seconds = (performance.now() - start) / 1000;
  if (code !== 0) throw new Error(stderr);
  const reused = Number(/results of ([\d,]+)/.exec(stdout)?.[1].replaceAll(",", "") ?? 0);
  return { seconds, reused, read: Number(/rchar: (\d+)/.exec(stderr)?.[1]) };
}

/** Its outputs are made for it, since running 10,000 jobs takes it many minutes. It then finds nothing to do. */
async function snakemakeSeconds(program: string, cwd: string): Promise<number> {
  mkdirSync(join(cwd, "out"), { recursive: true });
  writeFileSync(join(cwd, "Snakefile"), SNAKEFILE);
  for (const suffix of ["a", "b"])
    for (let n = 0; n < CHAINS; n++) writeFileSync(join(cwd, `out/${n}.${suffix}`), `${n}\n`);
  const settle = (): void => {
    execFileSync("sh", ["-c", '"$0" --cores 2 >log 2>&1', program], { cwd });
    if (!readFileSync(join(cwd, "log"), "utf8").includes("Nothing to be done")) throw new Error("Snakemake ran jobs");
  };
  return median(await repeat(3, () => secondsOf(settle)));
}

/** How soon a run with `--reuse` finds that little or nothing has changed. */
export default async function* (scratch: string): AsyncGenerator<Figure> {
  const commands = 2 * CHAINS;
  const snakemake = peerProgram("snakemake") ?? systemProgram("snakemake");
  const peer = snakemake && (await snakemakeSeconds(snakemake, join(scratch, "snakemake")));
  if (peer) yield { name: `Snakemake settles ${commands} commands, whole process`, value: peer, unit: "s" };
  else console.log("  Snakemake is not on the PATH, so nothing is compared with it.");

  for (const place of ["named files", "files in the session's folder"]) {
    const cwd = join(scratch, place);
    const folder = place === "named files" ? join(cwd, "out") : undefined;
    await run(cwd, pairs(folder));
    const rounds = await repeat(3, () => run(cwd, pairs(folder), "--reuse"));
    if (rounds.some(({ reused }) => reused !== commands)) throw new Error("a command ran although nothing had changed");
    const seconds = median(rounds.map((round) => round.seconds));
    yield { name: `Freshet does, with ${place}`, value: seconds, unit: "s" };
    if (peer) yield { name: "faster than Snakemake", value: peer / seconds, unit: "times", atLeast: 3 };
    const { reused } = await run(cwd, pairs(folder, 7), "--reuse");
    yield {
      name: "commands that one edit runs, of which one follows it",
      value: commands - reused,
      unit: "commands",
      atMost: 2,
    };
  }

  const [cwd, filepath] = [join(scratch, "large"), join(scratch, "large.bin")];
  writeFileSync(filepath, "");
  truncateSync(filepath, INPUT_BYTES);
  const graph = [
    file("large", { filepath }),
    bash("peek", "head -c 9 %i0 > %o0", { inputs: ["large"], outputs: ["out"] }),
    file("out"),
  ];
  await run(cwd, graph);
  const { reused, read } = await run(cwd, graph, "--reuse");
  if (reused !== 1) throw new Error("the large input was taken for changed");
  yield { name: "read by a run whose 4 GiB input is unchanged", value: read / 2 ** 20, unit: "MiB", atMost: 256 };
}

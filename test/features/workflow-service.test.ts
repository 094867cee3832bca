import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { SessionState } from "@freshet/api/session";
import { type DeepPartial, type SubmitWorkflowRequest, WorkflowServiceDefinition } from "@freshet/api/workflow";
import { installedPath } from "@freshet/installation/paths";
import { Status } from "@freshet/rpc/errors";
import { collect } from "@freshet/rpc/streams";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { peerProgram, systemProgram } from "../support/peers.ts";
import { scratchDir } from "../support/scratch.ts";
import { bash, file } from "../support/specs.ts";
import { type Stack, startCluster, startStack } from "../support/stack.ts";

const execute = promisify(execFile);
const python = peerProgram("python") as string;
const hasGo = Boolean(systemProgram("go") ?? peerProgram("go")) || existsSync("/usr/local/go/bin/go");
const WORD_COUNT = ["words.txt", "workflow.yml", "replicas.yml", "transformations.yml"];
/** Go's first build compiles gRPC. */
const BUILD_MS = 600_000;

const named = (name: string, content: unknown) => ({ name, content: Buffer.from(JSON.stringify(content)) });
const joined = async (pieces: AsyncIterable<{ content: Uint8Array }>): Promise<string> =>
  Buffer.concat((await collect(pieces)).map(({ content }) => content)).toString();

async function pythonExample(): Promise<string[]> {
  const cwd = scratchDir();
  cpSync(installedPath("examples/client/python/run.py"), join(cwd, "run.py"));
  const generate = '"$0" -m grpc_tools.protoc -I "$1" --python_out=. --grpc_python_out=. "$1"/freshet/v1/*.proto';
  await execute("sh", ["-c", generate, python, installedPath("proto")], { cwd });
  return [python, join(cwd, "run.py")];
}

let goBuild: Promise<string[]> | undefined;
function goExample(): Promise<string[]> {
  goBuild ??= execute("sh", [installedPath("scripts/build-go-example")]).then(({ stdout }) => [stdout.trim()]);
  return goBuild;
}

describe.each([
  ["one process", () => startStack(["--agents", "2"])],
  ["separate processes", () => startCluster({ agents: 2 })],
])("a stack in %s", (_, start) => {
  let stack: Stack;
  beforeAll(async () => {
    stack = await start();
    cpSync(installedPath("examples/word-count"), stack.cwd, {
      recursive: true,
      filter: (path) => !/\.freshet|wf-output/.test(path),
    });
  });
  afterAll(() => stack.stop());

  const service = () => stack.client.connect(WorkflowServiceDefinition);
  async function run(request: DeepPartial<SubmitWorkflowRequest>) {
    const { session } = await service().submitWorkflow(request);
    const last = (await collect(service().followWorkflow({ session: session?.id }))).at(-1);
    return { ...last, id: session?.id };
  }

  // The second run finds the first's output registered, so it also reads a result that no job of its own has made.
  for (const [language, build, canRun] of [
    ["Python", pythonExample, python],
    ["Go", goExample, python && hasGo],
  ] as const) {
    it.skipIf(!canRun)(`runs the example in ${language}`, { timeout: BUILD_MS }, async () => {
      const [program, ...args] = await build();
      const example = (...rest: string[]) => execute(program, [...args, ...rest], { cwd: stack.cwd });
      const { stdout } = await example(...WORD_COUNT);
      expect(stdout).toMatch(/\d+ river/);
      expect(stdout).toBe(readFileSync(join(stack.cwd, "wf-output/words.txt"), "utf8"));

      writeFileSync(join(stack.cwd, "fails.json"), JSON.stringify([bash("broken", "exit 3")]));
      await expect(example("none", "fails.json")).rejects.toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/"broken" failed.*3/),
      });
    });
  }

  it("matches items in the client's folder, applies settings, and reads data and logs from any agent", async () => {
    const folder = scratchDir();
    mkdirSync(join(folder, "in"));
    writeFileSync(join(folder, "in/a b.txt"), "x".repeat(5 << 20));
    const nodeDataArray = [
      { id: "each", category: "Scatter", items: "none" },
      { id: "copy", parentId: "each", category: "BashShellApp", command: "cat {item} > %o0; echo {item.name} >&2" },
      { id: "copied", parentId: "each", category: "File" },
    ];
    const workflow = named("each.graph", { nodeDataArray, linkDataArray: [{ from: "copy", to: "copied" }] });
    const request = { workflow, folder, session: "items", translation: { eagle: { settings: ["each.items=in/*"] } } };
    const { id: session, failure, results } = await run(request);
    expect([failure, results?.map(({ name }) => name)]).toEqual(["", ["copied"]]);
    expect(await joined(service().readData({ session, name: "copied" }))).toHaveLength(5 << 20);
    expect(await joined(service().readAppLog({ session, name: "copy", stderr: true }))).toBe("a b.txt\n");
    expect((await service().submitWorkflow(request)).created).toBe(false);
    await expect(joined(service().readData({ session, name: "nope" }))).rejects.toMatchObject({
      code: Status.NOT_FOUND,
    });
  });

  it("takes $PWD in a path for the client's folder, and not for the stack's", async () => {
    const folder = join(scratchDir(), "a $HOME {uid}");
    mkdirSync(folder);
    writeFileSync(join(folder, "mine.txt"), "mine");
    const workflow = named("g.json", [
      file("in", { filepath: "$PWD/mine.txt" }),
      bash("copy", "cat %i0 > %o0", { inputs: ["in"], outputs: ["out"] }),
      file("out", { applicationArgs: { filepath: { value: `\${PWD}/copy.txt` } } }),
    ]);
    expect((await run({ workflow, folder })).failure).toBe("");
    expect(readFileSync(join(folder, "copy.txt"), "utf8")).toBe("mine");
  });

  it("reads a Pegasus result that another job has read too", async () => {
    const job = (id: string, args: string[], uses: object[]) => ({
      type: "job",
      id,
      name: "sh",
      arguments: args,
      uses,
    });
    const output = (lfn: string) => ({ lfn, type: "output", stageOut: true, registerReplica: false });
    const sh = { name: "sh", sites: [{ name: "local", pfn: "/bin/sh", type: "installed" }] };
    const workflow = named("workflow.yml", {
      pegasus: "5.0",
      name: "chain",
      transformationCatalog: { transformations: [sh] },
      jobs: [
        job("a", ["-c", "'echo early > first'"], [output("first")]),
        job("b", ["-c", "'cp first second'"], [{ lfn: "first", type: "input" }, output("second")]),
      ],
    });
    const { id: session, failure } = await run({ workflow, folder: scratchDir() });
    expect([failure, await joined(service().readData({ session, name: "first" }))]).toEqual(["", "early\n"]);
  });

  it("passes warnings and options on", async () => {
    const workflow = named("g.json", [file("in", { filepath: "sky.fits" }), bash("use", "exit 1", { inputs: ["in"] })]);
    const { warnings } = await service().submitWorkflow({ workflow });
    expect(warnings).toMatchObject([{ file: "g.json", message: expect.stringContaining("sky.fits") }]);
    expect((await run({ workflow, options: { simulate: true } })).session?.state).toBe(SessionState.FINISHED);
  });

  it("reuses earlier work, except for the nodes to rerun", async () => {
    const specs = ["a", "b"].flatMap((name) => [
      bash(name, `echo ${name} > %o0`, { outputs: [`${name}.txt`] }),
      file(`${name}.txt`),
    ]);
    const workflow = named("g.json", specs);
    await run({ workflow });
    expect((await run({ workflow, options: { reuse: true } })).session?.apps?.reused).toBe(2);
    const { id, session } = await run({ workflow, options: { rerun: ["b"] } });
    expect([session?.apps?.reused, await joined(service().readData({ session: id, name: "a.txt" }))]).toEqual([
      1,
      "a\n",
    ]);
  });

  it("runs a Pegasus job again on request, though its output exists", async () => {
    const [workflow, ...catalogs] = WORD_COUNT.slice(1).map((name) => ({
      name,
      content: readFileSync(join(stack.cwd, name)),
    }));
    await run({ workflow, catalogs });
    const { id, failure } = await run({ workflow, catalogs, options: { rerun: ["merge"] } });
    expect([failure, (await stack.client.drop(id as string, "merge")).attempts.length]).toEqual(["", 1]);
  });

  it.each([
    [{}, "the request has no workflow"],
    [{ workflow: named("g", [bash("a", "true")]), folder: "here" }, "the folder here is relative"],
    [
      { workflow: named("g", [bash("a", "true")]), catalogs: [named("input.csv", "")] },
      "input.csv: its name does not say",
    ],
    [{ workflow: named("g", [bash("a", "", { outputs: ["gone"] })]) }, /names "gone".*command is missing/s],
  ])("refuses a bad request (%#)", async (request, message) => {
    const refusal = { code: Status.INVALID_ARGUMENT, details: expect.stringMatching(message) };
    await expect(service().submitWorkflow(request)).rejects.toMatchObject(refusal);
  });
});

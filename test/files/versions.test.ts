import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { appNode, construct, type Drawn, dataNode, eagleGraph } from "../support/eagle.ts";
import { scratchDir } from "../support/scratch.ts";
import { app, bash, CLASSES, data, file, type Spec } from "../support/specs.ts";
import { type Stack, startStack } from "../support/stack.ts";
import { asideIn, folder, gate, noticesOf, reached, textAt } from "./support.ts";

const { FINISHED, FAILED } = SessionState;
/** Too large to be saved before a write, where the file system cannot clone. */
const LARGE = 65 * 2 ** 20;
const on = (agent: number, keys: Spec = {}): Spec => ({ node: `agent-${agent}`, ...keys });
const failsOnce = 'test "$FRESHET_ATTEMPT" != 1';
const command = (id: string, text: string, fields = {}): Drawn =>
  appNode(id, { dropclass: CLASSES.bash, command: text, ...fields });
const fileNode = (id: string, filepath: string, fields = {}): Drawn => dataNode(id, { filepath, ...fields }, "File");

let stack: Stack;
beforeAll(async () => {
  stack = await startStack(["--agents", "3", "--cores", "4"]);
});
afterAll(() => stack?.stop());

async function runDrawn(graph: Drawn): ReturnType<Stack["outcome"]> {
  return stack.outcome((await stack.client.submit({ name: "test.graph", content: JSON.stringify(graph) })).session.id);
}

async function resume(id: string, acceptChanges = false): ReturnType<Stack["outcome"]> {
  await stack.client.resume(id, { acceptChanges });
  return stack.outcome(id);
}

describe("an update in place", () => {
  it.each(["%o0", "%i0", "table.txt"])(
    "starts from the latest version, wherever it is pinned, when it writes %s",
    async (way) => {
      const steps = ["flag", "calibrate", "average"].flatMap((step, at) => [
        bash(step, `echo ${step} >> ${way}`, on((at + 1) % 2, { inputs: [`v${at}`], outputs: [`v${at + 1}`] })),
        file(`v${at + 1}`, on(at % 2, { filepath: "table.txt" })),
      ]);
      const { text } = await stack.run([
        bash("observe", "echo raw > %o0", on(0, { outputs: ["v0"] })),
        file("v0", on(0, { filepath: "./table.txt" })),
        ...steps,
        bash("copy", "cat table.txt > %o0", on(2, { inputs: ["v3"], outputs: ["copied"] })),
        file("copied"),
      ]);
      expect(await text("copied")).toBe("raw\nflag\ncalibrate\naverage\n");
    },
  );

  it("keeps what a user's file held, and stays on its agent, when another agent holds the drops", async () => {
    const dir = scratchDir();
    writeFileSync(join(dir, "log"), "old\n");
    symlinkSync(dir, join(dir, "link"));
    const { nodes } = await stack.run([
      file("before", on(0, { filepath: join(dir, "link", "log") })),
      bash("add", "echo new >> %o0", on(1, { inputs: ["before"], outputs: ["after"] })),
      file("after", on(0, { filepath: join(dir, "log") })),
    ]);
    expect([textAt(dir, "log"), nodes.add, readdirSync(dir)]).toEqual(["old\nnew\n", "agent-1", ["link", "log"]]);
  });

  it("still waits for a reader that runs again, when a completed app is all that links the two", async () => {
    const dir = scratchDir();
    const [filepath, mended] = [join(dir, "table"), join(dir, "mended")];
    const { session } = await stack.run([
      bash("make", "echo raw > %o0", { outputs: ["v0"] }),
      file("v0", { filepath }),
      bash("read", "sleep 0.5; cat %i0 > %o0", on(0, { inputs: ["v0"], outputs: ["seen", "wasRead"] })),
      file("seen", { filepath: join(dir, "seen") }),
      bash("approve", "true", { inputs: ["wasRead"], outputs: ["approved"] }),
      ...["wasRead", "approved"].map((oid) => data(oid, CLASSES.null)),
      bash("update", "echo changed >> %o0", on(1, { inputs: ["v0", "approved"], outputs: ["v1"] })),
      file("v1", { filepath }),
      bash("join", `test -e ${mended} && cat %i0 %i1 > %o0`, { inputs: ["seen", "v1"], outputs: ["both"] }),
      file("both"),
    ]);
    rmSync(join(dir, "seen"));
    writeFileSync(mended, "");
    expect(await (await resume(session.id)).text("both")).toBe("raw\nraw\nchanged\n");
  });

  it("waits for a slow reader of the version before, and does not overtake one that fails", async () => {
    const mended = join(scratchDir(), "mended");
    const { session, states } = await stack.run([
      bash("make", "echo raw > %o0", { outputs: ["v0"] }),
      file("v0", { filepath: "t" }),
      bash("update", "echo changed >> %o0", on(0, { inputs: ["v0"], outputs: ["v1"] })),
      file("v1", { filepath: "t" }),
      bash("read", `sleep 0.3; test -e ${mended} && cat %i0 > %o0`, on(1, { inputs: ["v0"], outputs: ["seen"] })),
      file("seen"),
    ]);
    expect([states.update, session.firstFailure]).toEqual(["ERROR", "read"]);
    writeFileSync(mended, "");
    const { text } = await resume(session.id);
    expect([await text("seen"), await text("v1")]).toEqual(["raw\n", "raw\nchanged\n"]);
  });

  it("goes through a function's path port", async () => {
    const update = (step: string, input: string, output: string): Spec[] => [
      app(step, CLASSES.python, {
        func_code: `def f(vis):\n    open(vis, "a").write(" ${step}")`,
        applicationArgs: { vis: { value: "", usage: "InputOutput", encoding: "path" } },
        inputs: [{ [input]: "vis" }],
        outputs: [{ [output]: "vis" }],
      }),
      file(output),
    ];
    const filepath = join(scratchDir(), "obs.ms");
    writeFileSync(filepath, "raw");
    await stack.run([file("v0", { filepath }), ...update("flag", "v0", "v1"), ...update("solve", "v1", "v2")]);
    expect(textAt(filepath)).toBe("raw flag solve");
  });

  it("goes on in a Loop after a resume", async () => {
    const dir = scratchDir();
    const table = join(dir, "table");
    writeFileSync(table, "start\n");
    const add = command("add", `echo $FRESHET_IID >> %o0; test $FRESHET_IID != 0-1 -o -e ${dir}/mended`, {
      group_start: true,
    });
    const rounds = construct("Loop", "rounds", { num_of_iter: 3 }, [
      add,
      fileNode("updated", table, { group_end: true }),
    ]);
    const { session } = await runDrawn(
      eagleGraph([fileNode("table", table), rounds], "table>add add>updated updated@>add"),
    );
    expect(session.state).toBe(FAILED);
    writeFileSync(join(dir, "mended"), "");
    await resume(session.id);
    expect(textAt(table)).toBe("start\n0-0\n0-1\n0-2\n");
  });
});

describe("the copies in a Scatter", () => {
  const scatter = (text: string, filepath: string): Drawn => {
    const inside = [command("search", text), fileNode("hits", filepath)];
    return eagleGraph([construct("Scatter", "parts", { num_of_copies: 3 }, inside)], "search>hits");
  };
  const textsOf = async ({ session, text }: Awaited<ReturnType<Stack["outcome"]>>): Promise<string[]> =>
    Promise.all((await stack.client.drops(session.id, { isApp: false })).map(({ oid }) => text(oid)));

  it("never get a sibling's file", async () => {
    const outcome = await runDrawn(
      scatter("if [ $FRESHET_IID = 0-0 ]; then echo hit > %o0; else sleep 0.5; fi", join(scratchDir(), "hits")),
    );
    expect(await textsOf(outcome)).toEqual(["hit\n", "", ""]);
  });

  it("each have a file of their own, and the last in the graph has the name", async () => {
    const filepath = join(scratchDir(), "out.txt");
    const outcome = await runDrawn(
      scatter("test $FRESHET_IID = 0-2 || sleep 0.3; printf $FRESHET_IID > %o0", filepath),
    );
    expect([await textsOf(outcome), textAt(filepath)]).toEqual([["0-0", "0-1", "0-2"], "0-2"]);
  });
});

describe("a retry", () => {
  it("shows a folder's consumers nothing of the failed attempt", async () => {
    const { text } = await stack.run([
      bash("a", "echo a > %o0/a", on(0, { outputs: ["both"] })),
      bash("b", `touch %o0/try$FRESHET_ATTEMPT; ${failsOnce}`, on(0, { outputs: ["both"], n_tries: 2 })),
      folder("both", on(0)),
      bash("list", "ls %i0 > %o0", { inputs: ["both"], outputs: ["names"] }),
      file("names"),
    ]);
    expect(await text("names")).toBe("a\ntry2\n");
  });

  it("starts from the user's folder as it was, though it was changed at the same size and date", async () => {
    const dirname = join(scratchDir(), "obs.ms");
    mkdirSync(dirname);
    writeFileSync(join(dirname, "flags"), "ab");
    const swap = `cd %o0; touch -r flags ../date; x=$(rev flags); printf $x > flags; touch -r ../date flags; touch try$FRESHET_ATTEMPT`;
    await stack.run([
      folder("v0", { dirname }),
      bash("swap", `${swap}; ${failsOnce}`, { inputs: ["v0"], outputs: ["v1"], n_tries: 2 }),
      folder("v1", { dirname }),
    ]);
    expect([textAt(dirname, "flags"), readdirSync(dirname)]).toEqual(["ba", ["flags", "try2"]]);
  });

  it("has a large file of the session's made again from nothing", async () => {
    const { text } = await stack.run([
      bash("make", `truncate -s ${LARGE} %o0`, { outputs: ["v0"] }),
      file("v0", { filepath: "cube" }),
      bash("add", `printf x >> %o0; ${failsOnce}`, { inputs: ["v0"], outputs: ["v1"], n_tries: 2 }),
      file("v1", { filepath: "cube" }),
      bash("size", "stat -L -c %s %i0 > %o0", { inputs: ["v1"], outputs: ["bytes"] }),
      file("bytes"),
    ]);
    expect(await text("bytes")).toBe(`${LARGE + 1}\n`);
  });

  it("stops at a change to a user's file that cannot be undone, until that is accepted", async () => {
    // Shared memory has no clones.
    const filepath = `/dev/shm/freshet-test-${process.pid}`;
    writeFileSync(filepath, "");
    truncateSync(filepath, LARGE);
    try {
      const add = bash("add", `printf x >> %o0; ${failsOnce}`, { inputs: ["v0"], outputs: ["v1"], n_tries: 2 });
      const { session } = await stack.run([file("v0", { filepath }), add, file("v1", { filepath })]);
      expect((await stack.client.drop(session.id, "add")).error).toContain(
        `has changed ${filepath}, and Freshet cannot undo`,
      );
      expect((await resume(session.id)).session).toMatchObject({
        state: FAILED,
        error: expect.stringContaining("--accept-changes"),
      });
      expect(statSync(filepath).size).toBe(LARGE + 1);
      expect((await resume(session.id, true)).session.state).toBe(FINISHED);
      expect(statSync(filepath).size).toBe(LARGE + 2);
    } finally {
      rmSync(filepath);
    }
  });

  it("leaves other people's files in a folder that it made, and moves them aside only to start again", async () => {
    const dir = scratchDir();
    const [products, go] = [join(dir, "products"), join(dir, "go")];
    const slow = await stack.submit([
      bash("image", `${gate(go)}; echo image >> %o0/image; ${failsOnce}`, { outputs: ["products"] }),
      folder("products", { dirname: products }),
    ]);
    await reached(go);
    await stack.run([
      bash("list", "echo list > %o0", { outputs: ["sources"] }),
      file("sources", { filepath: join(products, "sources") }),
    ]);
    writeFileSync(go, "");
    expect((await stack.outcome(slow)).session.state).toBe(FAILED);
    expect(textAt(products, "sources")).toBe("list\n");
    const { session } = await resume(slow);
    expect([textAt(products, "image"), asideIn(dir)]).toEqual(["image\n", ["image\n", "list\n"]]);
    expect(noticesOf(session)).toContain(".freshet-aside");
  });
});

describe("a user's file that an app reaches in a roundabout way", () => {
  function given(): { dir: string; filepath: string } {
    const dir = scratchDir();
    writeFileSync(join(dir, "raw"), "raw");
    return { dir, filepath: join(dir, "raw") };
  }

  it("is kept if a failed command has moved it into its output", async () => {
    const { dir, filepath } = given();
    const { session } = await stack.run([
      file("in", { filepath }),
      bash("move", "mv %i0 %o0; false", { inputs: ["in"], outputs: ["out"] }),
      file("out"),
    ]);
    expect([asideIn(dir), (await stack.client.drop(session.id, "move")).error]).toEqual([
      ["raw"],
      expect.stringContaining("is kept as"),
    ]);
  });

  it.each([
    ["a symbolic link", "ln -s %i0 %o0", "%o0", FINISHED],
    ["a link in a folder", "mkdir %o0; ln -s %i0 %o0/data", "%o0/data", FAILED],
  ])("is not updated twice through %s", async (_, link, target, state) => {
    const { filepath } = given();
    const { session } = await stack.run([
      file("in", { filepath }),
      bash("link", link, { inputs: ["in"], outputs: ["v0"] }),
      bash("flag", `printf ' flag' >> ${target}; ${failsOnce}`, { inputs: ["v0"], outputs: ["v1"], n_tries: 2 }),
      ...["v0", "v1"].map((oid) => file(oid, { filepath: "work" })),
    ]);
    expect([session.state, textAt(filepath)]).toEqual([state, "raw flag"]);
  });

  it("is not changed again by a resume, if a consumer has changed it without an output for that", async () => {
    const { dir, filepath } = given();
    const mended = join(scratchDir(), "mended");
    const { session } = await stack.run([
      folder("in", { dirname: dir }),
      bash("flag", "printf ' flag' >> %i0/raw", { inputs: ["in"], outputs: ["done"] }),
      file("done"),
      bash("image", `sleep 0.1; test -e ${mended}`, { inputs: ["done"] }),
    ]);
    writeFileSync(mended, "");
    expect([(await resume(session.id)).session.state, textAt(filepath)]).toEqual([FINISHED, "raw flag"]);
  });

  it("is not changed again by a retry either", async () => {
    const { filepath } = given();
    const flag = bash("flag", `printf ' flag' >> %i0; ${failsOnce}`, { inputs: ["in"], n_tries: 2 });
    const { session } = await stack.run([file("in", { filepath }), flag]);
    expect([(await resume(session.id)).session.error, textAt(filepath)]).toEqual([
      expect.stringContaining("--accept-changes"),
      "raw flag",
    ]);
  });

  it("is written anew by a retry if it is only the large result of an earlier run", async () => {
    const { filepath } = given();
    truncateSync(filepath, LARGE);
    await stack.run([
      bash("image", `echo $FRESHET_ATTEMPT > %o0; ${failsOnce}`, { outputs: ["out"], n_tries: 2 }),
      file("out", { filepath }),
    ]);
    expect(textAt(filepath)).toBe("2\n");
  });
});

describe("an input", () => {
  /** Two apps copy it, and the second needs `mended`. */
  async function halfRead(dir: string, input: Spec, read = "cat %i0"): Promise<string> {
    const { session } = await stack.run([
      input,
      bash("first", `${read} > %o0`, { inputs: ["in"], outputs: ["x"] }),
      bash("second", `test -e ${dir}/mended && ${read} > %o0`, { inputs: ["in"], outputs: ["y"] }),
      bash("join", "cat %i0 %i1 > %o0", { inputs: ["x", "y"], outputs: ["both"] }),
      ...["x", "y", "both"].map((oid) => file(oid)),
    ]);
    writeFileSync(join(dir, "mended"), "");
    return session.id;
  }

  it.each(["file", "folder"])("that is a %s and has been edited has all its consumers run again", async (kind) => {
    const dir = scratchDir();
    const path = join(dir, "in", "gain");
    mkdirSync(join(dir, "in"));
    writeFileSync(path, "old");
    const id = await (kind === "file"
      ? halfRead(dir, file("in", { filepath: path }))
      : halfRead(dir, folder("in", { dirname: join(dir, "in") }), "cat %i0/gain"));
    execFileSync("sh", ["-c", "touch -r in/gain date; printf new > in/gain; touch -r date in/gain"], { cwd: dir });
    const { session, text } = await resume(id);
    expect([await text("both"), noticesOf(session)]).toEqual(["newnew", expect.stringContaining("has changed")]);
  });

  it("that has only been touched is the same", async () => {
    const dir = scratchDir();
    writeFileSync(join(dir, "gain"), "old");
    const id = await halfRead(dir, file("in", { filepath: join(dir, "gain") }));
    writeFileSync(join(dir, "gain"), "old");
    await resume(id);
    expect((await stack.client.drop(id, "first")).attempts).toHaveLength(1);
  });

  it("that has gone is not taken for empty, and the session goes on once it is back", async () => {
    const dir = scratchDir();
    const [filepath, away] = [join(dir, "gain"), join(dir, "away")];
    writeFileSync(filepath, "old");
    const id = await halfRead(dir, file("in", { filepath }));
    renameSync(filepath, away);
    expect((await resume(id, true)).session).toMatchObject({ state: FAILED, error: expect.stringContaining(filepath) });
    renameSync(away, filepath);
    expect(await (await resume(id)).text("both")).toBe("oldold");
  });

  it("that was missing is read once the user has supplied it", async () => {
    const dir = scratchDir();
    const id = await halfRead(dir, file("in", { filepath: join(dir, "gain") }));
    expect(noticesOf(await stack.client.session(id))).toContain(`${join(dir, "gain")} does not exist`);
    writeFileSync(join(dir, "gain"), "new");
    expect(await (await resume(id)).text("both")).toBe("newnew");
  });

  it.each(["reads it", "updates it"])("that is edited between a reader and one that %s is not mixed", async (use) => {
    const dir = scratchDir();
    const [filepath, go] = [join(dir, "gain"), join(dir, "go")];
    const updated = use === "updates it" ? ["updated"] : [];
    writeFileSync(filepath, "old");
    const id = await stack.submit([
      file("in", { filepath }),
      bash("first", "cat %i0 > %o0", { inputs: ["in"], outputs: ["x"] }),
      bash("wait", gate(go), { inputs: ["x"], outputs: ["later"] }),
      data("later", CLASSES.null),
      bash("second", "cat %i0 %i1 > %o0", { inputs: ["in", "x", "later"], outputs: ["both", ...updated] }),
      ...updated.map((oid) => file(oid, { filepath })),
      ...["x", "both"].map((oid) => file(oid)),
    ]);
    await reached(go);
    writeFileSync(filepath, "new");
    writeFileSync(go, "");
    expect(await (await stack.outcome(id)).text("both")).toBe("newnew");
  });
});

describe("a file's path", () => {
  it.each([
    [{}, "data_3"],
    [{ filepath: "out/" }, "out/data_3"],
    [{ filepath: "out/deep/image.fits" }, "out/deep/image.fits"],
    [{ filepath: "existing" }, "existing/data_3"],
    [{ filepath: "a.txt", dirname: "old" }, "old/a.txt"],
    [{ filepath: "$DOCKER_HOST/../{uid}-{other}" }, "unix:/nonexistent/data-{other}"],
    [{ producers: [{ write: "filepath" }] }, "named.txt"],
  ])("follows from %j", async (keys, expected) => {
    const { session } = await stack.run([
      bash("prepare", "mkdir existing", on(0, { outputs: ["ready"] })),
      data("ready", CLASSES.null, on(0)),
      bash(
        "write",
        "printf x > %o0",
        on(0, { inputs: ["ready"], outputs: [{ data: "outfile" }], outfile: "named.txt" }),
      ),
      file("data", on(0, keys)),
    ]);
    const location = join(stack.cwd, ".freshet/work/agent-0", session.id, expected);
    expect([(await stack.client.drop(session.id, "data")).content?.location, textAt(location)]).toEqual([
      location,
      "x",
    ]);
  });

  it("has the session's id in a folder that sessions share", async () => {
    const dir = scratchDir();
    const graph = [
      file("sky", { name: "Sky map.fits", filepath: `${dir}/` }),
      bash("write", "true", { outputs: ["sky"] }),
    ];
    await stack.run(graph, { session: "s1" });
    expect(existsSync(join(dir, "Sky_map_s1_0.fits"))).toBe(true);
  });
});

import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { describe, expect, it, onTestFinished } from "vitest";
import { bash, CLASSES, data, file, type Spec } from "../support/specs.ts";
import { until } from "../support/until.ts";
import { hasMountNamespaces, Site } from "./site.ts";
import { folder, gate, noticesOf, reached, textAt } from "./support.ts";

const on = (host: number, keys: Spec = {}): Spec => ({ node: `host-${host}`, ...keys });

async function twoHosts(hasSeparateDisks: boolean): Promise<Site> {
  const site = await Site.start(2, hasSeparateDisks);
  onTestFinished(() => site.stop());
  return site;
}

describe.skipIf(!hasMountNamespaces)("on separate disks", () => {
  it("equal paths are different files, also after a drain", async () => {
    const site = await twoHosts(true);
    const [filepath, go] = [join(site.local, "band"), join(site.shared, "go")];
    for (const name of site.names) writeFileSync(join(site.diskOf(name), "band"), `of ${name}`);
    const reader = (host: number): Spec[] => [
      file(`band${host}`, on(host, { filepath })),
      bash(`read${host}`, "cat %i0 > %o0", on(host, { inputs: [`band${host}`, "later"], outputs: [`seen${host}`] })),
      file(`seen${host}`),
    ];
    const id = await site.stack.submit([
      bash("wait", gate(go), on(0, { outputs: ["later"] })),
      data("later", CLASSES.null, on(0)),
      ...reader(0),
      ...reader(1),
    ]);
    await until("the input is recorded", async () => (await site.stack.client.drop(id, "band1")).content);
    await site.stack.client.drain("host-1");
    writeFileSync(go, "");
    const { text } = await site.stack.outcome(id);
    expect([await text("seen0"), await text("seen1"), textAt(site.diskOf("host-0"), "band")]).toEqual([
      "of host-0",
      "of host-1",
      "of host-0",
    ]);
  });

  it.each([{}, { dirname: "obs.ms" }])("a reader keeps its copy of %j when its host becomes the home", async (keys) => {
    const site = await twoHosts(true);
    const go = join(site.shared, "go");
    const id = await site.stack.submit([
      bash("observe", "touch %o0/a %o0/b", on(1, { outputs: ["obs"] })),
      folder("obs", on(1, keys)),
      bash("list", `cd %i0; ${gate(go)}; echo * > %o0`, on(0, { inputs: ["obs"], outputs: ["seen"] })),
      bash("again", "cd %i0; echo * | cat %i1 - > %o0", on(0, { inputs: ["obs", "seen"], outputs: ["both"] })),
      ...["seen", "both"].map((oid) => file(oid, on(0))),
    ]);
    await reached(go);
    await site.stack.client.drain("host-1");
    writeFileSync(go, "");
    expect(await (await site.stack.outcome(id)).text("both")).toBe("a b\na b\n");
  });

  it("files are found, updated where they lie, and arrive whole", async () => {
    const site = await twoHosts(true);
    const filepath = join(site.local, "log");
    writeFileSync(join(site.diskOf("host-1"), "log"), "old\n");
    const unpack =
      "cd %o0; mkdir locked; echo x > locked/$'caf\\xe9'; chmod 555 locked; ln -s %i0 part; ln -s %o0/part again";
    const { session, text } = await site.stack.run([
      file("before", { filepath }),
      bash("add", "echo new >> %o0", on(0, { inputs: ["before"], outputs: ["after"] })),
      file("after", { filepath }),
      bash("unpack", unpack, on(0, { inputs: ["after"], outputs: ["tree"] })),
      folder("tree", on(0)),
      bash("near", "sleep 0.3; cat %i0/part > %o0", on(0, { inputs: ["tree"], outputs: ["nearby"] })),
      bash(
        "far",
        "cd %i0; cat locked/$'caf\\xe9' again > %o0; stat -c %a locked >> %o0",
        on(1, { inputs: ["tree"], outputs: ["afar"] }),
      ),
      ...["nearby", "afar"].map((oid) => file(oid)),
    ]);
    expect([await text("nearby"), await text("afar")]).toEqual(["old\nnew\n", "x\nold\nnew\n555\n"]);
    expect(textAt(site.diskOf("host-1"), "log")).toBe("old\nnew\n");
    expect(noticesOf(session)).toContain('"add" will run on host-1');

    for (const name of site.names) mkdirSync(join(site.diskOf(name), `only-${name}`));
    const [a, b] = site.names.map((name) => join(site.local, `only-${name}`));
    const both = bash("both", "true", { inputs: ["a0", "b0"], outputs: ["a1", "b1"] });
    const versions = [0, 1].flatMap((version) => [
      folder(`a${version}`, { dirname: a }),
      folder(`b${version}`, { dirname: b }),
    ]);
    await expect(site.stack.submit([...versions, both])).rejects.toThrow(/must work in place on .*only-host-.*share/s);
  });
});

describe("on a shared file system", () => {
  it("a retry that is lost with its host is undone, though the attempt before it had changed nothing", async () => {
    const site = await twoHosts(false);
    const [filepath, go] = [join(site.shared, "log"), join(site.shared, "go")];
    writeFileSync(filepath, "old\n");
    const add = `test $FRESHET_ATTEMPT != 1 || exit 3; echo new >> %o0; ${gate(go)}`;
    const id = await site.stack.submit([
      bash("add", add, on(0, { inputs: ["before"], outputs: ["after"], n_tries: 2 })),
      ...["before", "after"].map((oid) => file(oid, { filepath })),
    ]);
    await reached(go);
    await site.endAgent("host-0", "SIGKILL");
    writeFileSync(go, "");
    await site.startAgent("host-0");
    expect([(await site.stack.outcome(id)).session.state, textAt(filepath)]).toEqual([
      SessionState.FINISHED,
      "old\nnew\n",
    ]);
  });

  it("a running reader of a folder starts again if a file in it has to be taken back", async () => {
    const site = await twoHosts(false);
    const [dirname, listing, go] = ["obs.ms", "listing", "go"].map((name) => join(site.shared, name));
    const id = await site.stack.submit([
      bash("observe", "touch %o0/table", on(0, { outputs: ["obs"] })),
      folder("obs", { dirname }),
      bash("list", "sleep 1; ls %i0 > %o0", on(0, { inputs: ["obs"], outputs: ["before", "listed"] })),
      file("before", { filepath: listing }),
      bash("flag", "touch %o0", on(0, { inputs: ["listed"], outputs: ["flags", "flagged"] })),
      file("flags", { filepath: join(dirname, "flags") }),
      bash("image", `${gate(go)}; ls %i0 > %o0`, on(0, { inputs: ["obs", "flagged"], outputs: ["after"] })),
      bash("join", "cat %i0 %i1 > %o0", on(1, { inputs: ["before", "after"], outputs: ["both"] })),
      ...["listed", "flagged"].map((oid) => data(oid, CLASSES.null)),
      ...["after", "both"].map((oid) => file(oid)),
    ]);
    await reached(go);
    rmSync(listing);
    await site.stack.client.drain("host-1");
    await until("the flags are taken back", async () => (await site.stack.client.drop(id, "list")).attempts.length > 1);
    writeFileSync(go, "");
    expect(await (await site.stack.outcome(id)).text("both")).toBe("table\nflags\ntable\n");
  });

  it("an output is not copied, and outlives its agent", async () => {
    const site = await twoHosts(false);
    const [runs, mended] = [join(site.shared, "runs"), join(site.shared, "mended")];
    const { session } = await site.stack.run([
      bash("long", `echo run >> ${runs}; echo cube | tee %o0 > %o1`, on(1, { outputs: ["named", "unnamed"] })),
      file("named", on(1, { filepath: join(site.shared, "cube") })),
      file("unnamed", on(1)),
      bash(
        "next",
        `test -e ${mended} && stat -L -c %i %i0 %i1 > %o0`,
        on(0, { inputs: ["named", "unnamed"], outputs: ["inodes"] }),
      ),
      file("inodes"),
    ]);
    const made = await site.stack.client.drops(session.id, { names: ["named", "unnamed"] });
    const inodes = made.map(({ content }) => `${statSync(content?.location ?? "").ino}\n`).join("");
    await site.endAgent("host-1", "SIGTERM");
    writeFileSync(mended, "");
    await site.stack.client.resume(session.id);
    expect([await (await site.stack.outcome(session.id)).text("inodes"), textAt(runs)]).toEqual([inodes, "run\n"]);
  });

  it("an agent that has been given up leaves the result of another alone", async () => {
    const site = await twoHosts(false);
    const [filepath, never] = [join(site.shared, "result"), join(site.shared, "never")];
    const work = `if [ $FRESHET_ATTEMPT = 1 ]; then echo half > %o0; ${gate(never)}; fi; echo result >> %o0`;
    const id = await site.stack.submit([
      bash("work", work, on(1, { outputs: ["result"] })),
      file("result", on(1, { filepath })),
    ]);
    await reached(never);
    site.signal("host-1", "SIGSTOP");
    expect((await site.stack.outcome(id)).session.state).toBe(SessionState.FINISHED);
    site.signal("host-1", "SIGCONT");
    await until("it has ended its app", async () =>
      (await site.stack.client.agents()).some(
        ({ name, alive, runningApps }) => name === "host-1" && alive && runningApps === 0,
      ),
    );
    await site.endAgent("host-1", "SIGTERM");
    expect(textAt(filepath)).toBe("result\n");
  });
});

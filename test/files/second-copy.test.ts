import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { describe, expect, it, onTestFinished } from "vitest";
import { freshet } from "../support/cli.ts";
import { systemProgram } from "../support/peers.ts";
import { bash, CLASSES, data, file, type Spec } from "../support/specs.ts";
import { until } from "../support/until.ts";
import { hasMountNamespaces, Site } from "./site.ts";
import { folder, gate, noticesOf, reached, textAt } from "./support.ts";

const HOME = { node: "host-0" };
const KEPT = ["plain", "named", "outside", "tree", "held"];

async function startSite(agents: number, hasSeparateDisks: boolean): Promise<Site> {
  const site = await Site.start(agents, hasSeparateDisks);
  onTestFinished(() => site.stop());
  return site;
}

/** Each producer writes a line to `runs` and puts its own name in its drop. The reader waits for `go`. */
function graphFor(site: Site): Spec[] {
  const kept = { ...HOME, persist: true };
  const make = (oid: string, command = `printf ${oid} > %o0`): Spec =>
    bash(`make-${oid}`, `echo ${oid} >> ${site.shared}/runs; ${command}`, { ...HOME, outputs: [oid] });
  return [
    file("plain", kept),
    file("named", { ...kept, filepath: "results/tool" }),
    file("outside", { ...kept, filepath: join(site.local, "out/result") }),
    folder("tree", kept),
    data("held", CLASSES.memory, kept),
    file("ordinary", HOME),
    ...["plain", "outside", "held", "ordinary"].map((oid) => make(oid)),
    make("named", "echo 'printf named' > %o0; chmod +x %o0"),
    make("tree", "printf tree > %o0/leaf"),
    bash("wait", gate(join(site.shared, "go")), { node: "host-1", outputs: ["later"] }),
    data("later", CLASSES.null, { node: "host-1" }),
    bash("read", "{ cat %i[plain]; %i[named]; cat %i[outside] %i[tree]/leaf %i[held] %i[ordinary]; } > %o0", {
      ...HOME,
      inputs: [...KEPT, "ordinary", "later"],
      outputs: ["all"],
    }),
    file("all", kept),
  ];
}

function shelfOf(site: Site, agent: string, session: string): string {
  return join(site.diskOf(agent), `work-${agent}`, session, ".freshet/second");
}

function copiesOn(site: Site, agent: string, session: string, count: number): Promise<boolean> {
  const shelf = shelfOf(site, agent, session);
  const notes = (): string[] => (existsSync(shelf) ? readdirSync(shelf).filter((name) => name.endsWith(".json")) : []);
  return until(`${agent} has ${count} copies`, () => notes().length >= count);
}

async function loseWithItsDisk(site: Site, agent: string): Promise<void> {
  await site.endAgent(agent, "SIGKILL");
  rmSync(site.diskOf(agent), { recursive: true, maxRetries: 5 });
  mkdirSync(site.diskOf(agent));
}

/** Opens the gate, checks the result, and gives the producers that have run more than once. */
async function finish(site: Site, id: string): Promise<{ repeated: string[]; notices: string }> {
  writeFileSync(join(site.shared, "go"), "");
  const { session, text } = await site.stack.outcome(id);
  expect([session.state, session.error]).toEqual([SessionState.FINISHED, ""]);
  expect(await text("all")).toBe("plainnamedoutsidetreeheldordinary");
  const runs = textAt(site.shared, "runs").trim().split("\n");
  return { repeated: runs.filter((run, at) => runs.indexOf(run) !== at).sort(), notices: noticesOf(session) };
}

async function submitAndCopy(site: Site): Promise<string> {
  const id = await site.stack.submit(graphFor(site));
  await copiesOn(site, "host-1", id, KEPT.length);
  await until("all is made", async () => (await site.stack.client.drop(id, "ordinary")).content);
  return id;
}

describe.skipIf(!hasMountNamespaces)("second copies on separate disks", () => {
  it("spare the producers when a home is lost, serve cat after the end, and go with gc", async () => {
    const site = await startSite(3, true);
    const { cwd, client } = site.stack;
    const id = await submitAndCopy(site);
    await loseWithItsDisk(site, "host-0");
    const { repeated, notices } = await finish(site, id);
    expect(repeated).toEqual(["ordinary"]);
    expect(notices).toContain("restored from second copies");
    expect(textAt(site.diskOf((await client.drop(id, "outside")).node), "out/result")).toBe("outside");

    const { node } = await client.drop(id, "all");
    await loseWithItsDisk(site, node);
    const texts = await Promise.all(
      ["all", "held"].map(async (oid) => (await freshet(["cat", id, oid], { cwd })).stdout),
    );
    expect(texts).toEqual(["plainnamedoutsidetreeheldordinary", "held"]);

    const shelf = shelfOf(site, node === "host-1" ? "host-2" : "host-1", id);
    expect(existsSync(shelf)).toBe(true);
    await freshet(["gc", "--keep", "0", "--include-results"], { cwd });
    expect(existsSync(shelf)).toBe(false);
  });

  it("are not used if they are damaged or gone, while sound ones refill a home that comes back empty", async () => {
    const site = await startSite(2, true);
    const id = await submitAndCopy(site);
    const copyOf = async (oid: string): Promise<string> =>
      join(shelfOf(site, "host-1", id), String((await site.stack.client.drop(id, oid)).index));
    writeFileSync(await copyOf("plain"), "PLAIN");
    const archive = readFileSync(await copyOf("tree"));
    archive.write("TREE", archive.lastIndexOf("tree"));
    writeFileSync(await copyOf("tree"), archive);
    rmSync(await copyOf("outside"));
    await loseWithItsDisk(site, "host-0");
    await site.startAgent("host-0");
    expect((await finish(site, id)).repeated).toEqual(["ordinary", "outside", "plain", "tree"]);
  });

  it("leave a running reader its inputs when they are restored on its host", async () => {
    const site = await startSite(2, true);
    const specs = graphFor(site).flatMap((spec): Spec | Spec[] => {
      if (spec.oid === "wait") return [];
      if (spec.oid === "all") return file("all", { node: "host-1" });
      if (spec.oid !== "read") return spec;
      return { ...spec, node: "host-1", command: `${gate(join(site.shared, "go"))}; ${spec.command}` };
    });
    const id = await site.stack.submit(specs);
    await Promise.all([copiesOn(site, "host-1", id, KEPT.length), reached(join(site.shared, "go"))]);
    await loseWithItsDisk(site, "host-0");
    await until("the data has a new home", async () => (await site.stack.client.drop(id, "held")).node === "host-1");
    expect((await finish(site, id)).repeated).toEqual([]);
  });

  it.skipIf(!systemProgram("python3"))("do not pass a Python data drop through its class again", async () => {
    const site = await startSite(2, true);
    copyFileSync(join(import.meta.dirname, "../features/fixtures/own_components.py"), join(site.stack.cwd, "own.py"));
    const id = await site.stack.submit([
      bash("make", "printf word > %o0", { ...HOME, outputs: ["word"] }),
      data("word", "own.Bracketed", { ...HOME, persist: true }),
      bash("wait", gate(join(site.shared, "go")), { node: "host-1" }),
    ]);
    await copiesOn(site, "host-1", id, 1);
    await loseWithItsDisk(site, "host-0");
    await until("it has a new home", async () => (await site.stack.client.drop(id, "word")).node === "host-1");
    writeFileSync(join(site.shared, "go"), "");
    expect(await (await site.stack.outcome(id)).text("word")).toBe("[word]");
  });

  it("are not made of a folder that has changed since it completed", async () => {
    const site = await startSite(1, true);
    const id = await site.stack.submit([
      bash("make", "echo first > %o0/leaf", { outputs: ["tree"] }),
      folder("tree", { persist: true }),
      bash("edit", `echo other > %i0/leaf; ${gate(join(site.shared, "go"))}`, { inputs: ["tree"] }),
    ]);
    await reached(join(site.shared, "go"));
    mkdirSync(site.diskOf("host-1"));
    await site.startAgent("host-1");
    const notices = async (): Promise<string> => noticesOf(await site.stack.client.session(id));
    await until("the copy is refused", async () => /no second copy of "tree".*has changed/.test(await notices()));
    writeFileSync(join(site.shared, "go"), "");
    await site.stack.outcome(id);
    expect(readdirSync(shelfOf(site, "host-1", id))).toEqual([]);
  });

  it("are made before a session ends, unless they are turned off", async () => {
    const site = await startSite(2, true);
    const { cwd } = site.stack;
    const specs = [
      bash("make", "echo > %o0", { ...HOME, outputs: ["kept"] }),
      file("kept", { ...HOME, persist: true }),
    ];
    writeFileSync(join(cwd, "graph.json"), JSON.stringify(specs));
    await freshet(["submit", "graph.json", "--session", "with"], { cwd });
    await freshet(["submit", "graph.json", "--session", "without", "--no-second-copies"], { cwd });
    for (const id of ["with", "without"]) await site.stack.outcome(id);
    expect(["with", "without"].filter((id) => existsSync(shelfOf(site, "host-1", id)))).toEqual(["with"]);
  });

  it("are made again when their holder is lost", async () => {
    const site = await startSite(3, true);
    const id = await submitAndCopy(site);
    await loseWithItsDisk(site, "host-1");
    await copiesOn(site, "host-2", id, KEPT.length);
    await loseWithItsDisk(site, "host-0");
    expect((await finish(site, id)).repeated).toEqual(["ordinary"]);
  });
});

it("copies nothing on a shared file system", async () => {
  const site = await startSite(2, false);
  const id = await site.stack.submit(graphFor(site));
  expect(await finish(site, id)).toEqual({ repeated: [], notices: "" });
  expect(site.names.filter((name) => existsSync(shelfOf(site, name, id)))).toEqual([]);
});

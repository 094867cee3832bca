import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { installedPath } from "@freshet/installation/paths";
import { freshet, startFreshet } from "@freshet/test/cli";
import { appNode, construct, dataNode, eagleGraph } from "@freshet/test/eagle";
import { peerProgram } from "@freshet/test/peers";
import { freePort } from "@freshet/test/ports";
import { scratchDir } from "@freshet/test/scratch";
import { bash, CLASSES, type Spec } from "@freshet/test/specs";
import { ready, type Stack, startStack } from "@freshet/test/stack";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";

const dlg = peerProgram("dlg");
const run = promisify(execFile);
const EAGLE = "https://eagle.example";

const SCATTER = JSON.stringify(
  eagleGraph(
    [
      construct("Scatter", "fan", { num_of_copies: 4 }, [
        appNode("work", { dropclass: CLASSES.noOp, execution_time: 2, note: "~{note}" }),
        dataNode("out"),
      ]),
    ],
    "work>out",
  ),
);
const FILLED = SCATTER.replaceAll("~{note}", "hello");

let stack: Stack;
let url: string;
let ports: number[];

beforeAll(async () => {
  ports = await Promise.all([0, 1, 2, 3].map(freePort));
  const flags = ["--no-auth", `--daliuge-ports=${ports}`, "--allow-origin", EAGLE, "--max-body", "1M"];
  stack = await startStack(["--agents", "2", ...flags], { FRESHET_METIS_LIBRARY: "/no/such/libmetis.so" });
  url = stack.notice().url as string;
});
afterAll(() => stack.stop());

const post = (path: string, fields: Record<string, string>, headers = {}): Promise<Response> =>
  fetch(url + path, { method: "POST", body: new URLSearchParams(fields), headers });
const postJson = (path: string, body: string | Buffer, headers = {}): Promise<Response> =>
  fetch(url + path, { method: "POST", body, headers: { "content-type": "application/json", ...headers } });
const specsOf = async (answer: Response): Promise<Spec[]> => ((await answer.json()) as Spec[]).slice(0, -1);
const nodesOf = (specs: Spec[]): unknown[] => [...new Set(specs.map(({ node }) => node))].sort();

describe("DALiuGE's own tools", () => {
  it.skipIf(!dlg)("drive the node, island and master managers through their clients", async () => {
    const script = installedPath("test/interop/daliuge_clients.py");
    const env = { ...process.env, DLG_ROOT: scratchDir() };
    const { stdout } = await run(peerProgram("python") as string, [script, ...ports.slice(0, 3).map(String)], { env });
    expect(stdout.split("\n")).toEqual(["node_manager", "island_manager", "bad_ends", ""]);
  });

  it.skipIf(!dlg)("run a graph through dlg unroll-and-partition | dlg map | dlg submit", async () => {
    const env = { ...process.env, DLG_ROOT: scratchDir(), PATH: `${dirname(dlg as string)}:${process.env.PATH}` };
    const pipeline = `dlg unroll-and-partition -L "$1" -N 2 | dlg map -p $2 | dlg submit -p $2 -s piped -w -i 0.1`;
    const graph = installedPath("examples/radio-galaxy.graph");
    await run("bash", ["-o", "pipefail", "-c", pipeline, "bash", graph, new URL(url).port], { env });
    const { states, nodes, text } = await stack.outcome("piped");
    expect((await text("radio-galaxy.txt")).split("\n")[24][48]).toBe("@");
    expect(new Set(Object.values(states))).toEqual(new Set(["COMPLETED"]));
    expect(new Set(Object.values(nodes))).toEqual(new Set(["agent-0", "agent-1"]));
  });
});

describe("the translator's routes", () => {
  it("fill, unroll, partition and map, each taking what the one before gave", async () => {
    const filled = await (await post("lg_fill", { lg_content: SCATTER, parameters: '{"note": "hi"}' })).text();
    const upload = new FormData();
    upload.set("lg_content", new Blob([`\uFEFF${filled}`]), "scatter.graph");
    upload.set("oid_prefix", "mine");
    const unrolled = await (await fetch(`${url}unroll`, { method: "POST", body: upload })).text();
    const works = (JSON.parse(unrolled) as Spec[]).filter(({ name }) => name === "work");
    expect(works.map(({ oid, note }) => [String(oid).slice(0, 4), note])).toEqual(Array(4).fill(["mine", "hi"]));

    const asked = { pgt_content: unrolled, num_partitions: "2", algorithm: "heft", algo_params: '{"max_cpu": 2}' };
    const partitioned = await (await post("partition", asked)).text();
    expect(nodesOf(JSON.parse(partitioned).slice(0, -1))).toEqual(["#0", "#1"]);
    expect(nodesOf(await specsOf(await post("map", { pgt_content: partitioned, nodes: "dim, a, b" })))).toEqual([
      "a",
      "b",
    ]);
    expect(nodesOf(await specsOf(await post("map", { pgt_content: partitioned })))).toEqual(["agent-0", "agent-1"]);
  });

  it("use auto where libmetis is missing, and say so", async () => {
    const answer = await post("unroll_and_partition", { lg_content: FILLED, num_partitions: "2" });
    expect(answer.headers.get("freshet-warning")).toMatch(/auto was used instead of metis/);
    expect((await specsOf(answer)).every(({ node }) => /^#[01]$/.test(String(node)))).toBe(true);
  });

  it("keep a template from /gen_pgt, draw its matrices, and run it from /gen_pg", async () => {
    const fields = { lg_name: "my fan.graph", json_data: FILLED, algo: "heft", num_par: "2", max_cpu: "1" };
    const id = (await post("gen_pgt", fields)).headers.get("freshet-pgt-id");
    const nested = async (answer: Promise<Response>) => JSON.parse((await (await answer).json()) as string);
    const gantt: number[][] = await nested(fetch(`${url}pgt_gantt_chart?pgt_id=${id}`));
    expect(
      gantt
        .map((row) => row.join(""))
        .filter((row) => row !== "0000")
        .sort(),
    ).toEqual(["0011", "0011", "1100", "1100"]);
    const schedule: number[][] = await nested(fetch(`${url}get_schedule_matrices?pgt_id=${id}`));
    expect(schedule.map((row) => row.filter(Boolean).length)).toEqual([4, 0, 4]);

    expect(nodesOf(await specsOf(await fetch(`${url}gen_pg?pgt_id=${id}&tpl_nodes_len=2`)))).toEqual(["#0", "#1"]);
    const wish = JSON.stringify({ pgt_id: id, manager_host: "dim", node_list: ["a"] });
    const { pg_spec, root_uids } = await nested(postJson("gen_pg_spec", wish));
    expect([nodesOf(pg_spec), root_uids.length]).toEqual([["a"], 4]);

    const deployed = await fetch(`${url}gen_pg?pgt_id=${id}&dlg_mgr_deploy=on`, { redirect: "manual" });
    const session = deployed.headers.get("location")?.replace("session?sessionId=", "") as string;
    expect(session).toMatch(/^my_fan_/);
    expect(Object.values((await stack.outcome(session)).states)).toEqual(Array(8).fill("COMPLETED"));
  });

  it.each([
    ["unroll", { lg_content: "{" }, 400, /lg_content: line 1/],
    ["unroll", { lg_name: "/etc/passwd" }, 400, /reads no files/],
    ["partition", { pgt_content: "[]", num_partitions: "many" }, 400, /num_partitions/],
    ["unroll_and_partition", { lg_content: FILLED, algorithm: "magic" }, 400, /no algorithm "magic"/],
    ["unroll_and_partition", { lg_content: FILLED, algo_params: '{"ptype": 7}' }, 400, /ptype/],
    ["api/sessions/none/deploy", {}, 404, /no session "none"/],
  ])("refuse a bad request to /%s with the reason", async (path, fields, status, reason) => {
    const answer = await post(path, fields);
    expect([answer.status, await answer.json()]).toMatchObject([status, { detail: expect.stringMatching(reason) }]);
  });

  it("are described in the OpenAPI document, by their own schemas", async () => {
    const { paths } = JSON.parse(await (await fetch(`${url}openapi.json`)).text());
    const { schema } = paths["/partition"].post.requestBody.content["application/x-www-form-urlencoded"];
    expect([schema.required, schema.properties.algorithm.default]).toEqual([["pgt_content"], "metis"]);
    expect(Object.keys(paths["/api/sessions/{sessionId}"])).toEqual(["get", "delete"]);
    const manual = readFileSync(installedPath("docs/rest-api.md"), "utf8");
    const lastParts = Object.keys(paths).map((path) => path.replace(/(\/\{\w+\})+$/, "").replace(/^.*\//, ""));
    expect(lastParts.filter((part) => !manual.includes(`/${part}`))).toEqual([]);
  });
});

describe("without a token", () => {
  const create = (sessionId: string, headers: object) =>
    postJson("api/sessions", JSON.stringify({ sessionId }), headers);

  it("a page of another origin still cannot submit, unless it is allowed", async () => {
    expect((await create("foreign", { origin: "http://localhost:1" })).status).toBe(403);
    expect((await post("gen_pgt", { lg_name: "a", json_data: FILLED }, { origin: "null" })).status).toBe(403);
    expect((await fetch(`${url}api/sessions/foreign`)).status).toBe(404);
    const allowed = await create("eagle", { origin: EAGLE });
    expect([allowed.status, allowed.headers.get("access-control-allow-origin")]).toEqual([200, EAGLE]);
    const preflight = await fetch(`${url}api/sessions`, { method: "OPTIONS", headers: { origin: EAGLE } });
    expect(preflight.headers.get("access-control-allow-headers")).toContain("Content-Encoding");
  });

  it("a request under an unknown name is refused", async () => {
    const status = await new Promise((resolve, reject) => {
      request(`${url}api`, { headers: { host: "other.example" } }, (answer) => resolve(answer.resume().statusCode))
        .on("error", reject)
        .end();
    });
    expect(status).toBe(403);
  });

  it("a body that is too large gets 413, also if it is small while compressed", async () => {
    await create("large", {});
    const append = (command: string, pack: boolean): Promise<Response> => {
      const body = JSON.stringify([bash("one", command)]);
      return postJson(
        "api/sessions/large/graph/append",
        pack ? gzipSync(body) : body,
        pack ? { "content-encoding": "gzip" } : {},
      );
    };
    const long = "#".repeat(2 ** 20);
    expect([(await append(long, false)).status, (await append(long, true)).status]).toEqual([413, 413]);
    expect((await append("true", true)).status).toBe(200);
  });

  it("a download names a drop, never a path", async () => {
    const answer = await fetch(`${url}sessions/large/graph/drop/data/${encodeURIComponent("../../../token")}`);
    expect([answer.status, await answer.json()]).toMatchObject([404, { type: "NoDropException" }]);
  });

  it("freshet up refuses to listen off loopback", async () => {
    const { code, stderr } = await freshet(["up", "--no-auth", "--host", "0.0.0.0"], { cwd: scratchDir() });
    expect([code, stderr]).toEqual([2, expect.stringContaining("--allow-anyone")]);
  });
});

it("freshet serve gateway reaches the services over gRPC, and wants the token", async () => {
  const services = ["scheduler", "translator", "work-catalog"].map((name) => `--${name}=${stack.notice().server}`);
  const gateway = startFreshet(["serve", "gateway", "--port=0", ...services], { cwd: stack.cwd });
  onTestFinished(() => void gateway.child.kill());
  await ready(gateway);
  const own = gateway.output.stdout.trim().replace("ready gateway ", "");
  const id = (await stack.run([bash("one", "true")])).session.id;
  const headers = { authorization: `Bearer ${stack.token}` };
  const answer = await fetch(`${own}api/sessions/${id}/graph/status`, { headers });
  expect(await answer.json()).toEqual({ one: { status: 2, execStatus: 2 } });
  expect([(await fetch(`${own}api`)).status, (await fetch(`${own}healthz`)).status]).toEqual([401, 200]);
  gateway.child.kill();
  expect((await gateway.ended).code).toBe(0);
});

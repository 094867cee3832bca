import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { freshet } from "../support/cli.ts";
import { scratchDir } from "../support/scratch.ts";
import { app, bash, type Spec } from "../support/specs.ts";

const DOCKER = "dlg.apps.dockerapp.DockerApp";

/** A daemon that has every image, notes what it is asked to create, and creates nothing. */
async function mockDaemon(SecurityOptions: string[] = []) {
  const cwd = scratchDir();
  const seen = { connections: 0, created: [] as object[] };
  const server = createServer(async (request, response) => {
    const creates = request.url?.includes("/containers/create");
    if (creates) seen.created.push(JSON.parse(await text(request)));
    response.writeHead(creates ? 500 : 200).end(JSON.stringify({ SecurityOptions, message: "only a mock" }));
  }).listen(join(cwd, "docker.sock"));
  server.on("connection", () => seen.connections++);
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  const env = { DOCKER_HOST: `unix://${cwd}/docker.sock` };
  const graph = (...specs: Spec[]): void => writeFileSync(join(cwd, "graph.json"), JSON.stringify(specs));
  return { cwd, env, seen, graph };
}

it("leaves the daemon alone until a graph has a container", async () => {
  const { cwd, env, seen, graph } = await mockDaemon();
  graph(bash("plain", "true"));
  for (const command of ["palette", "plan graph.json", "run graph.json"]) {
    expect(await freshet(command.split(" "), { cwd, env })).toMatchObject({ code: 0 });
  }
  const components = JSON.parse((await freshet(["components", "--json"], { cwd, env })).stdout);
  expect(components).toContainEqual(expect.objectContaining({ dropclass: DOCKER, available: true }));

  // An agent that was killed leaves this file, which has the next one look for orphans.
  writeFileSync(join(cwd, ".freshet/work/agent-0/has-processes"), "");
  expect(await freshet(["run", "graph.json"], { cwd, env })).toMatchObject({ code: 0 });

  graph(app("boxed", DOCKER, { image: "box:1" }));
  expect(await freshet(["run", "graph.json", "--simulate"], { cwd, env })).toMatchObject({ code: 0 });
  expect(seen.connections).toBe(0);
  await freshet(["run", "graph.json"], { cwd, env });
  expect(seen.connections).toBeGreaterThan(0);
});

it.each([
  ["as its own user under an ordinary daemon", [], "1234:5678"],
  ["as the container's root under a rootless daemon, since that is its user", ["name=rootless"], "0:0"],
])("runs %s", async (_, securityOptions, User) => {
  const { cwd, env, seen, graph } = await mockDaemon(securityOptions);
  graph(app("boxed", DOCKER, { image: "box:1", ensureUserAndSwitch: false }));
  const through = ["unshare", "--map-user=1234", "--map-group=5678"];
  expect((await freshet(["run", "graph.json"], { cwd, env, through })).stderr).toContain("only a mock");
  expect(seen.created).toMatchObject([{ User }]);
});

import { SessionState } from "@freshet/api/session";
import { expect, it, onTestFinished } from "vitest";
import { startNatsCluster, streamLeader } from "../support/nats.ts";
import { startPostgres } from "../support/postgres.ts";
import { CLASSES, data } from "../support/specs.ts";
import { startStack } from "../support/stack.ts";
import { checksumGraph } from "./checksum-graph.ts";
import { progressTo } from "./progress.ts";

it("gets a checksum right when three NATS servers lose their leader, and services restart on the other two", async () => {
  const [servers, postgres] = await Promise.all([startNatsCluster(), startPostgres()]);
  for (const { stop } of [...servers, postgres]) onTestFinished(stop);
  const nats = servers.map(({ url }) => url).join();
  const stack = await startStack(["--agents=2", "--cores=2", "--nats", nats, "--database", postgres.url]);
  onTestFinished(stack.stop);
  const leader = servers[await streamLeader(servers)];

  const { specs, result, expected } = checksumGraph(10, 40);
  // The gate holds a late layer back, so that the session is still running when the last fault strikes.
  const late = specs.find(({ oid }) => oid === "app-30-0") ?? {};
  late.inputs = [...(late.inputs as string[]), "gate"];
  const id = await stack.submit([...specs, data("gate", CLASSES.null)], { held: ["gate"] });
  await progressTo(stack.client, id, 50);
  await leader.kill();
  await progressTo(stack.client, id, 250);
  for (const service of ["scheduler", "agent-1"]) process.kill(stack.notice().services[service], "SIGKILL");
  await stack.client.trigger(id, ["gate"]);

  const { session, text } = await stack.outcome(id);
  expect([session.state, await text(result)]).toEqual([SessionState.FINISHED, expected]);
});

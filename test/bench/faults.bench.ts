import { SessionState } from "@freshet/api/session";
import { hasEnded } from "@freshet/graph/states";
import { checksumGraph } from "../faults/checksum-graph.ts";
import { FAULTS } from "../faults/faults.ts";
import { progressTo } from "../faults/progress.ts";
import { isRunning } from "../support/processes.ts";
import { Random } from "../support/random.ts";
import { startCluster } from "../support/stack.ts";
import { until } from "../support/until.ts";
import { type Figure, median, secondsOf } from "./figure.ts";

const COUNT = 100;
/** More than a layer, so every host has had to take part. */
const APPS_TO_RECOVER = 50;

/** Strikes running sessions with random faults. Recovery is over when the record is that many apps past its old best. */
export default async function* (): AsyncGenerator<Figure> {
  const cluster = await startCluster({ agents: 3, args: ["--cores", "2"], postgres: { durable: true } });
  const { client } = cluster;
  const { specs, result, expected } = checksumGraph(20, 100);
  const random = new Random(1);
  const recoveries = new Map<string, number[]>();
  let struck = 0;
  let sessions = 0;
  try {
    for (; struck < COUNT; sessions++) {
      const id = await cluster.submit(specs);
      for (let now = await progressTo(client, id, APPS_TO_RECOVER); !hasEnded(now.state) && struck < COUNT; struck++) {
        await until("every service runs", () => Object.values(cluster.notice().services).every(isRunning));
        const [name, strike] = random.pick(Object.entries(FAULTS));
        now = await client.session(id);
        const goal = (now.apps?.completed ?? 0) + APPS_TO_RECOVER;
        if (goal > 2_000) break;
        const fault = strike(cluster);
        const seconds = await secondsOf(async () => {
          now = await progressTo(client, id, goal);
        });
        await fault;
        recoveries.set(name, [...(recoveries.get(name) ?? []), seconds]);
      }
      const { session, text } = await cluster.outcome(id);
      if (session.state !== SessionState.FINISHED)
        throw new Error(
          `a session did not finish: ${session.error || (await client.drop(id, session.firstFailure)).error}`,
        );
      if ((await text(result)) !== expected) throw new Error("a checksum is wrong");
    }
  } finally {
    await cluster.stop();
  }
  yield { name: `sessions with the right checksum, through ${COUNT} faults`, value: sessions, unit: `of ${sessions}` };
  for (const [name, seconds] of recoveries) {
    yield { name: `${name} (${seconds.length} times), median`, value: median(seconds), unit: "s" };
    yield { name: `${name}, longest`, value: Math.max(...seconds), unit: "s" };
  }
}

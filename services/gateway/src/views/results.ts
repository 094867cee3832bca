import type { FreshetClient } from "@freshet/client/client";
import { completedResults } from "@freshet/client/results";
import { rowOf } from "./drops.ts";
import type { Results } from "./model.ts";

const MOST_RESULTS = 100;

export async function resultsView(client: FreshetClient, session: string): Promise<Results> {
  const results = await completedResults(client, await client.session(session));
  return {
    drops: results.slice(0, MOST_RESULTS).map((drop) => ({ ...rowOf(drop), location: drop.content?.location ?? "" })),
    hasMore: results.length > MOST_RESULTS,
  };
}

import type { ReuseForecast } from "@freshet/api/reuse";
import type { DropRecord, Session } from "@freshet/api/session";
import { dropLabel } from "@freshet/graph/graph";
import { reuses } from "@freshet/graph/reuse/forced";
import { collect, streamOf } from "@freshet/rpc/streams";
import type { FreshetClient } from "./client.ts";
import type { Translated } from "./translate.ts";

export function isReusing({ options }: Session): boolean {
  return options !== undefined && reuses(options);
}

/** For each app of a workflow, by its index: whether a run with `reuse` would run it, and why. No session is made. */
export async function forecastReuse(
  client: FreshetClient,
  { chunks }: Pick<Translated, "chunks">,
  options: { rerun?: string[]; keepData?: boolean } = {},
): Promise<ReuseForecast[]> {
  const messages = [{ options: { ...options, reuse: true } }, ...chunks.map((chunk) => ({ chunk }))];
  return (await collect(client.scheduler.forecastReuse(streamOf<object>(messages)))).flatMap(({ apps }) => apps);
}

/** Whose result an app has taken over, or why it ran although its session reuses results. Otherwise undefined. */
export function describeReuse(app: DropRecord): string | undefined {
  const { reusedFrom: origin } = app.attempts.at(-1) ?? {};
  if (origin) {
    const attempt = `attempt ${origin.attempt} of ${origin.oid} in session ${origin.session}`;
    return `${dropLabel(app)} was reused: its result was made by ${attempt}, on ${origin.node}`;
  }
  const why = app.attempts.find(({ whyRun }) => whyRun)?.whyRun;
  return why && `${dropLabel(app)} ran because ${why.replaceAll("\n", "\n  ")}`;
}

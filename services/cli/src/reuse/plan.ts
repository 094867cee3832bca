import { ReuseForecast_Action as Action, type ReuseForecast } from "@freshet/api/reuse";
import { labelOf, type PhysicalGraph } from "@freshet/graph/graph";
import { formatSeconds, indent, printable } from "../formatting.ts";

const MOST_LISTED = 50;

function savedSeconds(forecasts: readonly ReuseForecast[]): number {
  return forecasts.reduce((sum, { origin }) => sum + (origin ? (origin.endedAt - origin.startedAt) / 1000 : 0), 0);
}

/** Adds to what `plan --json` prints. An app that runs only if its inputs change is a `run` that is not `certain`. */
export function withForecasts(plan: object, graph: PhysicalGraph, forecasts: readonly ReuseForecast[]): object {
  const byOid = new Map(forecasts.map((forecast) => [graph.oids[forecast.drop], forecast]));
  const jobs = (plan as { jobs: { id: string }[] }).jobs.map((job) => {
    const { action, why, origin } = byOid.get(job.id) as ReuseForecast;
    if (action === Action.REUSE) return { ...job, action: "reuse", reusedFrom: origin };
    return { ...job, certain: action === Action.RUN, why };
  });
  const reused = forecasts.filter(({ action }) => action === Action.REUSE).length;
  return { ...plan, reused, savedSeconds: savedSeconds(forecasts), jobs };
}

export function forecastText(graph: PhysicalGraph, forecasts: readonly ReuseForecast[]): string {
  const [reused, sure, unsure] = [Action.REUSE, Action.RUN, Action.UNSPECIFIED].map((wanted) =>
    forecasts.filter(({ action }) => action === wanted),
  );
  const list = (apps: ReuseForecast[], verb: string): string[] => [
    ...apps
      .slice(0, MOST_LISTED)
      .map(({ drop, why }) => `${labelOf(graph, drop)} ${verb} ${why.replaceAll("\n", "\n  ")}\n`),
    ...(apps.length > MOST_LISTED ? [`... and ${apps.length - MOST_LISTED} more, which --json lists\n`] : []),
  ];
  const lines = [...list(sure, "runs because"), ...list(unsure, "runs only")].join("");
  const saving = reused.length > 0 ? `, which saves ${formatSeconds(savedSeconds(reused))}` : "";
  const head = `Apps to reuse: ${reused.length}${saving}. To run: ${sure.length}. To run if their inputs change: ${unsure.length}.`;
  return printable(`\n${head}\n${lines && indent(lines)}`);
}

import { ReuseForecast_Action } from "@freshet/api/reuse";
import { planGraph } from "@freshet/client/planning";
import { forecastReuse } from "@freshet/client/reuse";
import type { Translated } from "@freshet/client/translate";
import { decodeGraph } from "@freshet/graph/chunks";
import { namedTemplates } from "@freshet/graph/drop-specs/templates";
import { InputError } from "@freshet/input/problems";
import { z } from "zod";
import type { Backend } from "../backend.ts";
import type { Preview } from "./model.ts";
import { countStates, outlineOf, shapeOf } from "./outline.ts";
import { timelineOf } from "./timeline.ts";

const TEMPLATES_PER_CALL = 1_000;

export const Upload = z.object({
  name: z.string(),
  content: z.string("the file is empty"),
  sessionId: z.string().optional(),
  algorithm: z.string().default("auto"),
  simulate: z.stringbool().default(false),
  reuse: z.stringbool().default(false),
  /** The nodes to run all the same: a line for each, or the field repeated. */
  rerun: z.union([z.string(), z.array(z.string())]).default(""),
  /** A line for each `node.field=value`. */
  settings: z.string().default(""),
});

type Upload = z.infer<typeof Upload>;

function linesOf(field: string | string[]): string[] {
  return [field].flat().flatMap((text) => text.split("\n").flatMap((line) => line.trim() || []));
}

async function translate({ client, uploadOptions }: Backend, upload: Upload): Promise<Translated> {
  const settings = linesOf(upload.settings);
  const options = await uploadOptions(upload.simulate);
  const pegasus = { ...options.pegasus, rerun: linesOf(upload.rerun) };
  return client.translate(upload, { ...options, pegasus, eagle: { settings } });
}

/** The apps that are sure to be reused. A Pegasus job that is has been left out of the graph already. */
async function countReused({ client }: Backend, upload: Upload, translated: Translated): Promise<number> {
  const { pegasus } = translated.report;
  if (pegasus) return pegasus.jobs.filter(({ action }) => action === "reuse").length;
  if (!upload.reuse || upload.simulate) return 0;
  const forecasts = await forecastReuse(client, translated, { rerun: linesOf(upload.rerun) });
  return forecasts.filter(({ action }) => action === ReuseForecast_Action.REUSE).length;
}

/** What a run would do. It throws whatever would keep the run from starting. */
export async function preview(backend: Backend, upload: Upload, signal: AbortSignal): Promise<Preview> {
  const translated = await translate(backend, upload);
  const { chunks, report } = translated;
  const graph = decodeGraph(chunks);
  const named = namedTemplates(graph);
  const templates = upload.simulate
    ? []
    : chunks.flatMap((chunk) => chunk.templates).map((template, index) => ({ ...template, name: named[index].name }));
  for (let first = 0; first < templates.length; first += TEMPLATES_PER_CALL) {
    const request = { templates: templates.slice(first, first + TEMPLATES_PER_CALL) };
    const { problems } = await backend.client.scheduler.checkGraph(request);
    if (problems.length > 0) throw new InputError(problems);
  }
  const request = { options: { algorithm: upload.algorithm }, shrinkToFit: upload.simulate };
  const { placement } = await planGraph(backend.planner, chunks, request, { signal });
  const shape = shapeOf(graph);
  return {
    format: report.format,
    drops: graph.oids.length,
    apps: graph.templateOf.filter((template) => graph.templates[template].isApp).length,
    reused: await countReused(backend, upload, translated),
    warnings: report.warnings,
    outline: outlineOf(shape, countStates(shape)),
    timeline: timelineOf({ ...shape, placement }, undefined, {}),
  };
}

/** Gives the session's id. */
export async function run(backend: Backend, upload: Upload): Promise<string> {
  const { name, sessionId: session, simulate, algorithm, reuse } = upload;
  const rerun = linesOf(upload.rerun);
  const translated = await translate(backend, upload);
  const options = { session, name, simulate, reuse: reuse || undefined, rerun, planning: { algorithm } };
  return (await backend.client.submit(translated, options)).session.id;
}

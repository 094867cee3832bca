import { GraphChunk, type Template } from "@freshet/api/graph";
import { inputError, messageOf } from "@freshet/input/problems";
import { CHUNK_ROWS, columnChunk, joinColumn } from "./columns.ts";
import { type DropTemplate, type PhysicalGraph, UNPLACED } from "./graph.ts";
import { inMessages, MOST_MESSAGE_BYTES, sizeAtMost } from "./message-size.ts";

const TEMPLATE_CHARACTERS_PER_CHUNK = 2 << 20;

export function encodeTemplate({ isApp, dropclass, name, params }: DropTemplate): Template {
  return { isApp, dropclass, name, paramsJson: JSON.stringify(params) };
}

export function decodeTemplate({ isApp, dropclass, name, paramsJson }: Template): DropTemplate {
  try {
    return { isApp, dropclass, name, params: JSON.parse(paramsJson || "{}") ?? {} };
  } catch (error) {
    throw malformed(`the parameters of "${name}" are not JSON: ${messageOf(error)}`);
  }
}

/** The graph as messages of bounded size. */
export function* encodeGraph(graph: PhysicalGraph): Generator<GraphChunk> {
  const { templates, links } = graph;
  const rows = Math.max(1, graph.oids.length, links.source.length, graph.ports.length);
  let nextTemplate = 0;
  for (let row = 0; row < rows || nextTemplate < templates.length; row += CHUNK_ROWS) {
    const encoded: Template[] = [];
    for (let room = TEMPLATE_CHARACTERS_PER_CHUNK; room > 0 && nextTemplate < templates.length; ) {
      const template = encodeTemplate(templates[nextTemplate++]);
      room -= template.paramsJson.length + template.name.length + template.dropclass.length;
      encoded.push(template);
    }
    yield* splitChunk({
      templates: encoded,
      ports: graph.ports.slice(row, row + CHUNK_ROWS),
      locations: row === 0 ? [...graph.locations] : [],
      oids: terminated(graph.oids, row),
      iids: terminated(graph.iids, row),
      templateOf: columnChunk(graph.templateOf, row),
      locationOf: columnChunk(graph.locationOf, row),
      weights: columnChunk(graph.weights, row),
      linkSource: columnChunk(links.source, row),
      linkTarget: columnChunk(links.target, row),
      linkSourcePort: columnChunk(links.sourcePort, row),
      linkTargetPort: columnChunk(links.targetPort, row),
      linkStreaming: columnChunk(links.streaming, row),
    });
  }
}

/**
 * Long ids or many parameters can make a chunk too large for a message. Its fields then go one after another.
 * A chunk that fits is left whole, since a stored graph is recognised by the digest of its chunks.
 */
function* splitChunk(chunk: GraphChunk): Generator<GraphChunk> {
  if (sizeAtMost(chunk) <= MOST_MESSAGE_BYTES) return yield chunk;
  const { templates, ports, locations, oids, iids, ...columns } = chunk;
  for (const some of inMessages(templates)) yield GraphChunk.create({ templates: some });
  for (const some of inMessages(ports)) yield GraphChunk.create({ ports: some });
  for (const some of inMessages(locations)) yield GraphChunk.create({ locations: some });
  for (const some of inMessages(splitTerminated([oids]))) yield GraphChunk.create({ oids: terminated(some, 0) });
  for (const some of inMessages(splitTerminated([iids]))) yield GraphChunk.create({ iids: terminated(some, 0) });
  yield GraphChunk.create(columns);
}

/** The inverse of `encodeGraph`. Refuses chunks whose columns do not fit together. */
export function decodeGraph(chunks: readonly GraphChunk[]): PhysicalGraph {
  const each = <K extends keyof GraphChunk>(field: K): GraphChunk[K][] => chunks.map((chunk) => chunk[field]);
  const graph: PhysicalGraph = {
    templates: each("templates").flat().map(decodeTemplate),
    ports: each("ports").flat(),
    locations: each("locations").flat(),
    oids: splitTerminated(each("oids")),
    iids: splitTerminated(each("iids")),
    templateOf: joinColumn(Int32Array, each("templateOf")),
    locationOf: joinColumn(Int32Array, each("locationOf")),
    weights: joinColumn(Float64Array, each("weights")),
    links: {
      source: joinColumn(Int32Array, each("linkSource")),
      target: joinColumn(Int32Array, each("linkTarget")),
      sourcePort: joinColumn(Int32Array, each("linkSourcePort")),
      targetPort: joinColumn(Int32Array, each("linkTargetPort")),
      streaming: joinColumn(Uint8Array, each("linkStreaming")),
    },
  };
  checkColumns(graph);
  return graph;
}

function terminated(values: readonly string[], row: number): string {
  return row < values.length ? `${values.slice(row, row + CHUNK_ROWS).join("\0")}\0` : "";
}

function splitTerminated(texts: readonly string[]): string[] {
  return ([] as string[]).concat(...texts.map((text) => text.split("\0").slice(0, -1)));
}

function checkColumns(graph: PhysicalGraph): void {
  const { links } = graph;
  const drops = graph.oids.length;
  const fits =
    [graph.iids, graph.templateOf, graph.locationOf, graph.weights].every((column) => column.length === drops) &&
    Object.values(links).every((column) => column.length === links.source.length) &&
    within(graph.templateOf, 0, graph.templates.length) &&
    within(graph.locationOf, UNPLACED, graph.locations.length) &&
    [links.source, links.target].every((column) => within(column, 0, drops)) &&
    [links.sourcePort, links.targetPort].every((column) => within(column, 0, graph.ports.length));
  if (!fits) throw malformed("its columns differ in length or point past the end of a table");
}

function within(column: Int32Array, lowest: number, limit: number): boolean {
  for (let row = 0; row < column.length; row++) if (column[row] < lowest || column[row] >= limit) return false;
  return true;
}

function malformed(reason: string): Error {
  return inputError(`the graph is malformed: ${reason}`, "Send the chunks as the translator produced them.");
}

import type { GraphChunk } from "@freshet/api/graph";
import { TranslatorServiceDefinition } from "@freshet/api/translator";
import { mapGraph, nodesNamed, placedGraph } from "@freshet/client/planning";
import { decodeGraph } from "@freshet/graph/chunks";
import { writeDropSpecs } from "@freshet/graph/drop-specs/write";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { collect, fieldsOf, streamOf } from "@freshet/rpc/streams";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import type { Backend } from "../backend.ts";
import { FORM_TYPES, parseJson } from "../http/bodies.ts";
import { HttpError } from "../http/errors.ts";
import { sendJson, signalOf } from "../http/replies.ts";
import type { Server } from "../http/server.ts";
import { AlgorithmParams, count, partition, planningOptions } from "./partitioning.ts";
import { described, Spec, SpecList } from "./schemas.ts";

const TAG = "translator";
const PIECE_BYTES = 1 << 20;

/** An answer is held in memory, since DALiuGE's clients need its length. */
export const MOST_DROPS = 1_000_000;

export const flag = z.union([z.boolean(), z.stringbool()]).optional();

const content = z.string("give the graph itself, since the gateway reads no files");
const Logical = z.object({ lg_content: content.describe("A logical graph's JSON") });
const Template = z.object({ pgt_content: content.describe("A physical graph template's JSON") });
const Unrolling = Logical.extend({
  oid_prefix: z.string().optional(),
  zero_run: flag.describe("Apps that sleep take no time"),
  default_app: z.string().optional().describe("A class that replaces that of every app"),
});
const Partitioning = z.object({
  num_partitions: count.default(1),
  num_islands: count.default(1),
  algorithm: z.string().default("metis"),
  algo_params: z
    .string()
    .default("{}")
    .describe(`A JSON object of ${Object.keys(AlgorithmParams.shape).join(", ")}`),
});

export function sendSpecs(reply: FastifyReply, graph: PhysicalGraph): FastifyReply {
  return sendJson(reply, writeDropSpecs(graph, { reprodata: true }));
}

export function addTranslatorRoutes(server: Server, { client, planner }: Backend): void {
  const form = <Body extends z.ZodType>(summary: string, body: Body, answer: z.ZodType = SpecList) =>
    described(TAG, summary, answer, { consumes: FORM_TYPES, body });

  async function unroll(body: z.infer<typeof Unrolling>): Promise<GraphChunk[]> {
    const eagle = { oidPrefix: body.oid_prefix, zeroRun: body.zero_run, app: body.default_app };
    const source = { name: "lg_content", content: body.lg_content };
    return (await client.translate(source, { eagle, maxDrops: MOST_DROPS })).chunks;
  }

  async function read({ pgt_content }: z.infer<typeof Template>): Promise<GraphChunk[]> {
    return (await client.translate({ name: "pgt_content", content: pgt_content }, { maxDrops: MOST_DROPS })).chunks;
  }

  async function sendPartitioned(
    reply: FastifyReply,
    chunks: GraphChunk[],
    body: z.infer<typeof Partitioning>,
  ): Promise<FastifyReply> {
    const params = AlgorithmParams.safeParse(parseJson(body.algo_params, "algo_params"));
    if (!params.success) throw new HttpError(400, `algo_params: ${z.prettifyError(params.error)}`);
    const nodes = { count: body.num_partitions || 1, islands: body.num_islands };
    const request = { nodes, options: planningOptions(body.algorithm, params.data), ignoreLocations: true };
    const planned = await partition(planner, chunks, request, signalOf(reply));
    if (planned.warning) reply.header("freshet-warning", planned.warning);
    return sendSpecs(reply, placedGraph(decodeGraph(chunks), planned));
  }

  server.post(
    "/lg_fill",
    form(
      "Fill a logical graph's ~{name} templates",
      Logical.extend({ parameters: z.string().default("{}").describe("A JSON object of their values") }),
      Spec.describe("The logical graph"),
    ),
    async ({ body }, reply) => {
      const bytes = Buffer.from(body.lg_content);
      const pieces = Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, piece) => ({
        content: bytes.subarray(piece * PIECE_BYTES, (piece + 1) * PIECE_BYTES),
      }));
      const options = { file: "lg_content", eagle: { parameters: [body.parameters] } };
      const filled = client.connect(TranslatorServiceDefinition).fill(streamOf<object>([{ options }], pieces));
      return sendJson(reply, fieldsOf(await collect(filled), "content"));
    },
  );

  server.post("/unroll", form("Unroll a logical graph", Unrolling), async ({ body }, reply) =>
    sendSpecs(reply, decodeGraph(await unroll(body))),
  );

  server.post(
    "/partition",
    form("Partition a physical graph template", Template.extend(Partitioning.shape)),
    async ({ body }, reply) => sendPartitioned(reply, await read(body), body),
  );

  server.post(
    "/unroll_and_partition",
    form("Unroll a logical graph and partition it", Unrolling.extend(Partitioning.shape)),
    async ({ body }, reply) => sendPartitioned(reply, await unroll(body), body),
  );

  server.post(
    "/map",
    form(
      "Give a template's partitions the names of nodes",
      Template.extend({
        nodes: z
          .string()
          .default("")
          .describe("The islands' managers and then the nodes. Default: this stack's agents"),
        num_islands: count.default(1),
      }),
    ),
    async ({ body }, reply) => {
      const nodes = nodesNamed(body.nodes);
      const mapped = await mapGraph(planner, await read(body), { nodes, islands: body.num_islands });
      return sendSpecs(reply, decodeGraph(mapped));
    },
  );

  server.get(
    "/api/submission_method",
    described(TAG, "How graphs can be deployed", z.object({ methods: z.array(z.string()) }), {}),
    async () => ({ methods: ["BROWSER", "SERVER"] }),
  );
}

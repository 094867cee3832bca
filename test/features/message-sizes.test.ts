import { PlannerServiceDefinition } from "@freshet/api/planner";
import { ProvenanceServiceDefinition } from "@freshet/api/provenance";
import { WorkCatalogServiceDefinition } from "@freshet/api/work_catalog";
import { FreshetClient } from "@freshet/client/client";
import { planGraph } from "@freshet/client/planning";
import type { Transport } from "@freshet/client/transport";
import { decodeGraph } from "@freshet/graph/chunks";
import { readGraph, readOutlineNodes, readStates } from "@freshet/graph/record-reader";
import { Dialer } from "@freshet/rpc/grpc-client";
import type { Definition } from "@freshet/rpc/service";
import { collect } from "@freshet/rpc/streams";
import { afterAll, beforeAll, expect, it } from "vitest";
import { app, CLASSES, data } from "../support/specs.ts";
import { type Stack, startStack } from "../support/stack.ts";

const STOCK_LIMIT = 4 * 2 ** 20;

let stack: Stack;
/** It fails on any message that a stock gRPC client would refuse. */
let client: FreshetClient;

beforeAll(async () => {
  stack = await startStack();
  const dialer = new Dialer({ token: stack.token }, { "grpc.max_receive_message_length": STOCK_LIMIT });
  const connect = (service: Definition) => dialer.dial(service, stack.notice().server);
  client = new FreshetClient({ connect, dial: dialer.dial.bind(dialer), close: () => dialer.close() } as Transport);
});

afterAll(() => {
  client.close();
  return stack.stop();
});

const source = (content: unknown) => ({ name: "g.json", content: JSON.stringify(content) });
const count = <T>(length: number, make: (index: number) => T): T[] => Array.from({ length }, (_, index) => make(index));
/** Three bytes to a character, so that a limit on characters would not be enough. */
const long = (index: number): string => `${index}${"€".repeat(1_500)}`;

it("translates and plans a Scatter of 35,000 copies", async () => {
  const [each, image, plane] = ["a", "b", "c"].map((letter) => letter.repeat(36));
  const nodeDataArray = [
    { id: each, category: "Scatter", num_of_copies: 35_000 },
    { id: image, category: "BashShellApp", parentId: each, command: "true" },
    { id: plane, category: "File", parentId: each },
  ];
  const { chunks } = await client.translate(source({ nodeDataArray, linkDataArray: [{ from: image, to: plane }] }));
  const { oids, links } = decodeGraph(chunks);
  expect([oids.length, oids.at(-1), links.source.length]).toEqual([70_000, `1_${plane}_0-34999`, 35_000]);
  const request = { nodes: { count: 2 }, options: { algorithm: "none" } };
  const { placement } = await planGraph(client.connect(PlannerServiceDefinition), chunks, request);
  expect(placement.hostOf).toHaveLength(70_000);
});

it("reports any number of problems", async () => {
  const specs = count(1_200, (at) => app(`${at}`, CLASSES.noOp, { note: long(at), inputs: [long(at)] }));
  const refusal = await client.translate(source(specs)).catch((error) => error);
  expect([refusal.problems.length, refusal.templates.length]).toEqual([1_200, 1_200]);
});

it("reads the record of a session with long names and a wide gather", async () => {
  const inputs = count(1_200, (at) => data(long(at), CLASSES.memory, { name: `n${long(at)}` }));
  const gather = app("gather", CLASSES.noOp, { inputs: inputs.map(({ oid }) => oid) });
  const { id } = (await client.submit(source([...inputs, gather]))).session;
  await client.wait(id);
  const catalog = client.connect(WorkCatalogServiceDefinition);
  expect(await client.drops(id)).toHaveLength(1_201);
  expect((await readGraph(catalog, id)).templates).toHaveLength(1_201);
  expect(await readOutlineNodes(catalog, id)).toHaveLength(1_201);
  expect((await readStates(catalog, id, 1_201)).states).toHaveLength(1_201);
  const pages = await collect(client.connect(ProvenanceServiceDefinition).readProvenance({ session: id }));
  const [{ inputs: listed, omittedInputs }] = pages.flatMap(({ drops }) => drops)[1_200].attempts;
  expect(listed.length + omittedInputs).toBe(1_200);
});

it("lists every session", async () => {
  const ids = count(6, (at) => `named-${at}`);
  for (const session of ids) await client.scheduler.createSession({ session, name: "x".repeat(2 ** 20) });
  const listed = (await client.sessions()).map(({ id }) => id).filter((id) => id.startsWith("named-"));
  expect(listed.toSorted()).toEqual(ids);
  // A program that knows nothing of pages, and has raised its limit, still gets them all.
  const { sessions } = await stack.client.catalog.listSessions({});
  expect(sessions.filter(({ id }) => id.startsWith("named-"))).toHaveLength(6);
});

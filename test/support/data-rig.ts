import { DropPath, type WriteStart } from "@freshet/api/paths";
import type { Content } from "@freshet/api/session";
import type { Input } from "@freshet/components/app";
import type { StoreComponent } from "@freshet/components/component";
import type { Host } from "@freshet/components/host";
import type { Store } from "@freshet/components/store";
import { readParameters } from "@freshet/graph/declared-parameters";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import type { Params } from "@freshet/graph/graph";
import { givenPath, pathKindOf } from "@freshet/graph/paths";
import type {
  AttemptFiles,
  AttemptRef,
  DataDrop,
  DataPlane,
  DropDirectory,
  Held,
  PendingOutput,
  SessionData,
} from "@freshet/node-agent/data/data-plane";
import { createDataPlane } from "@freshet/node-agent/data/main";
import { createFlight } from "@freshet/node-agent/flight/main";
import { Dialer } from "@freshet/rpc/grpc-client";
import { type RunningServer, serve } from "@freshet/rpc/grpc-server";
import type { Security } from "@freshet/rpc/security";
import { LOCAL_STORES } from "@freshet/stores/local/components";
import { commandHost } from "./command-host.ts";

export const SESSION = "s1";
export const PORTS = { port: "", dropPort: "" };
export const NEVER = new AbortController().signal;
/** The app that produces a drop unless the test says otherwise. */
export const PRODUCER = 1_000 as DropIndex;

export interface RigOptions {
  budget?: number;
  keepData?: boolean;
  security?: Security;
  advertiseHost?: string;
}

export function attemptBy(app: number = PRODUCER, changes: Partial<AttemptRef> = {}): AttemptRef {
  return { app: app as DropIndex, attempt: 1, epoch: 0, signal: NEVER, ...changes };
}

export async function bytesOf(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return Buffer.concat(all);
}

/** An agent's data plane with one open session, in which the test plays the part of the apps and of the engine. */
export class DataRig implements DropDirectory {
  readonly host: Host;
  readonly plane: DataPlane;
  readonly data: SessionData;
  readonly held = new Map<number, { drop: DataDrop; content?: Content }>();
  /** What it has put into the record. */
  readonly starts = new Map<number, WriteStart>();
  readonly notices: string[] = [];
  address = "";
  private readonly dialer: Dialer;
  private server: RunningServer | undefined;

  constructor(workDir: string, options: RigOptions = {}) {
    const { budget = 2 ** 28, keepData = false, security = { token: "secret" }, advertiseHost = "127.0.0.1" } = options;
    this.dialer = new Dialer(security);
    this.host = commandHost(workDir, {
      name: "rig",
      cores: 1,
      memoryBudgetBytes: budget,
      dial: (definition, address) => this.dialer.dial(definition, address),
      security,
      advertiseHost,
    });
    this.plane = createDataPlane(this.host, this);
    const journal = {
      recordStart: async (drop: number, start: WriteStart) => void this.starts.set(drop, start),
      recordLeft: (drop: number, start: WriteStart) => void this.starts.set(drop, start),
      whenCurrent: async () => undefined,
      isCurrent: async () => true,
      notify: (text: string) => void this.notices.push(text),
    };
    this.data = this.plane.open(SESSION, { keepData, journal });
  }

  async serve(port = 0): Promise<this> {
    const flight = createFlight(this.plane, this, this.host);
    const { security, log } = this.host.settings;
    this.server = await serve([flight], { host: "127.0.0.1", port, security, log });
    this.address = `127.0.0.1:${this.server.port}`;
    return this;
  }

  /** `kind` is a store, or the last part of a local store's class, such as FileDROP. */
  async add(kind: string | Store, params: Params = {}, changes: Partial<DataDrop> = {}): Promise<DataDrop> {
    const component = LOCAL_STORES.find(({ dropclass }) => dropclass.endsWith(`.${kind}`)) as
      | StoreComponent
      | undefined;
    const store = component ? await component.load(this.host) : (kind as Store);
    const { values } = readParameters(component?.parameters ?? {}, params);
    const index = this.held.size as DropIndex;
    const pathKind = pathKindOf(component?.dropclass ?? "");
    const path = pathKind && givenPath(pathKind, params);
    const drop: DataDrop = {
      path: path ? DropPath.create({ drop: index, path, key: path, unmanaged: path.startsWith("/dev/") }) : undefined,
      index,
      oid: `d${index}`,
      iid: "0",
      name: "data",
      node: { dropclass: component?.dropclass ?? "test.Store", params, values, store },
      home: undefined,
      producers: [PRODUCER],
      streamingConsumers: [],
      ordinaryConsumers: 1,
      ...changes,
    };
    this.held.set(index, { drop });
    return drop;
  }

  /** One of this rig's drops as another host knows it. */
  seenFromAfar(drop: DataDrop): DataDrop {
    return { ...drop, home: this.address, producers: [], streamingConsumers: [], ordinaryConsumers: 0 };
  }

  /** Does for a file or folder what an attempt does before its app starts. */
  async begin(drop: DataDrop, by = attemptBy()): Promise<AttemptFiles> {
    const files = this.data.filesOf([], [drop], by);
    await files.begin();
    return files;
  }

  output(drop: DataDrop, by = attemptBy()): PendingOutput {
    return this.data.output(drop, PORTS, by, false);
  }

  input(drop: DataDrop, content = this.held.get(drop.index)?.content): Input & Held {
    return this.data.input(drop, content, PORTS, attemptBy(2_000));
  }

  async contribute(drop: DataDrop, bytes: Uint8Array | string, by = attemptBy()): Promise<void> {
    if (drop.path) await this.begin(drop, by);
    const output = this.output(drop, by);
    await output.write(typeof bytes === "string" ? Buffer.from(bytes) : bytes);
    await output.commit();
  }

  async seal(drop: DataDrop): Promise<Content> {
    const content = await this.data.seal(drop);
    this.held.set(drop.index, { drop, content });
    return content;
  }

  async fill(drop: DataDrop, bytes: Uint8Array | string): Promise<Content> {
    await this.contribute(drop, bytes);
    return this.seal(drop);
  }

  async read(drop: DataDrop): Promise<Buffer> {
    return bytesOf((await this.plane.read(SESSION, drop.index, NEVER)).chunks);
  }

  async text(drop: DataDrop): Promise<string> {
    return (await this.read(drop)).toString();
  }

  async find(session: string, drop: number | string): ReturnType<DropDirectory["find"]> {
    if (session !== SESSION) return undefined;
    return typeof drop === "number"
      ? this.held.get(drop)
      : [...this.held.values()].find((one) => one.drop.oid === drop);
  }

  async *list(session = SESSION): ReturnType<DropDirectory["list"]> {
    for (const { drop, content } of this.held.values())
      if (content && session === SESSION) yield { session, drop, content };
  }

  async write(_session: string, index: number, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    const { drop } = this.held.get(index) as { drop: DataDrop };
    await this.fill(drop, await bytesOf(chunks));
  }

  async close(): Promise<void> {
    this.dialer.close();
    await this.plane.close();
    await this.host.close();
    await this.server?.close();
    this.server = undefined;
  }
}

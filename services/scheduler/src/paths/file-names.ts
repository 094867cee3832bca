import { posix } from "node:path";
import { PathFacts_Kind as Kind, type PathFacts } from "@freshet/api/node_agent";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { generatedName, isInSession, literalPath, type PathKind, safeName } from "@freshet/graph/paths";
import { degree, neighbours, type Topology, topologicalOrder } from "@freshet/graph/topology";
import { groupBy } from "@freshet/input/lists";
import { reachable } from "./ancestry.ts";
import { type Declared, identityOf } from "./declared.ts";

/** The very path that a drop gets. The fields are those of DropPath. */
export interface Named {
  readonly drop: number;
  readonly kind: PathKind;
  path: string;
  mayBeFolder: boolean;
  commonPath: string;
  lastInstancePath: string;
}

export interface NamingRequest {
  graph: PhysicalGraph;
  topology: Topology;
  session: string;
  declared: ReadonlyMap<number, Declared>;
  /** What lies at a declared path, on whichever agent has something there. */
  factsOf(path: string): PathFacts;
  /** Name files as release 0.1.0 did, for a session that it began. It knew fewer kinds of update in place. */
  asReleased: boolean;
}

/** Decides which drops get the path that they name, a generated name inside it, or a file of their own beside it. */
export function nameFiles(request: NamingRequest): Named[] {
  return new FileNamer(request).nameAll();
}

class FileNamer {
  private readonly named = new Map<number, Named>();
  private readonly byKey: Map<string, number[]>;
  /** By key, the drops that update what a drop outside all constructs stands for. */
  private readonly updates = new Map<string, (drop: number) => boolean>();
  private readonly versioned = new Map<string, boolean>();

  constructor(private readonly request: NamingRequest) {
    const withPath = [...request.declared.keys()].filter((drop) => this.keyOf(drop) !== undefined);
    this.byKey = groupBy(withPath, (drop) => this.keyOf(drop) as string);
  }

  nameAll(): Named[] {
    const { declared, topology, factsOf, asReleased } = this.request;
    for (const drop of topologicalOrder(topology)) if (declared.has(drop)) this.name(drop);
    const named = [...this.named.values()].sort((a, b) => a.drop - b.drop);
    const instances = named.filter(({ commonPath }) => commonPath !== "");
    for (const group of groupBy(instances, ({ commonPath }) => factsOf(commonPath).key).values()) {
      const lastInstancePath = group[group.length - 1].path;
      // The rounds of a Loop that update one file have no rival for its name.
      const isOneFile = !asReleased && group.every(({ path }) => path === lastInstancePath);
      for (const each of group)
        Object.assign(each, isOneFile ? { path: each.commonPath, commonPath: "" } : { lastInstancePath });
    }
    return named;
  }

  private name(drop: number): void {
    const { graph, topology, session, declared, factsOf, asReleased } = this.request;
    const { kind, path, perInstance, handedFrom } = declared.get(drop) as Declared;
    const earlier = asReleased ? undefined : (handedFrom ?? this.consumedNamesake(drop));
    if (earlier !== undefined) {
      const { path, commonPath } =
        this.named.get(earlier) ?? this.give(earlier, kind, generatedName(identityOf(graph, earlier)));
      this.give(drop, kind, path).commonPath = commonPath;
      return;
    }
    if (path === "" || kind === "folder") {
      this.give(drop, kind, path || generatedName(identityOf(graph, drop)));
      return;
    }
    const { key, kind: found } = factsOf(path);
    const isOutput = degree(topology.upstream, drop) > 0;
    const mayBeFolder = isOutput && !this.isVersioned(key);
    if (path.endsWith("/") || (mayBeFolder && (found === Kind.FOLDER || key === ""))) {
      const name = generatedName(identityOf(graph, drop), isInSession(key) ? undefined : session);
      this.give(drop, kind, `${path.replace(/\/+$/, "")}/${name}`);
      return;
    }
    const iid = graph.iids[drop];
    const hasRivals =
      isOutput && !perInstance && isInConstruct(iid) && found !== Kind.OTHER && !this.isUpdate(drop, key);
    // The name of an instance's file is made from the last part of the path, so that must not be a variable.
    const own = hasRivals ? instancePath(/[$~]/.test(posix.basename(path)) ? literalPath(key) : path, iid) : path;
    Object.assign(this.give(drop, kind, own), { mayBeFolder, commonPath: hasRivals ? path : "" });
  }

  private give(drop: number, kind: PathKind, path: string): Named {
    const named = { drop, kind, path, mayBeFolder: false, commonPath: "", lastInstancePath: "" };
    this.named.set(drop, named);
    return named;
  }

  private keyOf(drop: number): string | undefined {
    const path = this.request.declared.get(drop)?.path;
    return path ? this.request.factsOf(path).key : undefined;
  }

  /** An input of one of the drop's producers that names the same path, unless it is one of several such files. */
  private consumedNamesake(drop: number): number | undefined {
    const { topology, declared } = this.request;
    const key = this.keyOf(drop);
    const namesFolderForIt = (other: number): boolean =>
      declared.get(other)?.kind === "file" && declared.get(other)?.path.endsWith("/") === true;
    if (key === undefined || key === "" || namesFolderForIt(drop) || this.byKey.get(key)?.length === 1)
      return undefined;
    const inputs = [...neighbours(topology.upstream, drop)].flatMap((app) => [...neighbours(topology.upstream, app)]);
    const namesakes = inputs.filter((input) => this.keyOf(input) === key && !namesFolderForIt(input));
    const files = new Set(namesakes.map((input) => this.named.get(input)?.path));
    return files.size === 1 ? namesakes[0] : undefined;
  }

  /** Whether the graph treats what lies at the path as one thing, so that a folder there is not just a place for files. */
  private isVersioned(key: string): boolean {
    const { topology, declared } = this.request;
    const showsIt = (drop: number): boolean =>
      declared.get(drop)?.kind === "folder" ||
      degree(topology.upstream, drop) === 0 ||
      this.consumedNamesake(drop) !== undefined;
    if (!this.versioned.has(key)) this.versioned.set(key, key !== "" && (this.byKey.get(key) ?? []).some(showsIt));
    return this.versioned.get(key) as boolean;
  }

  private isUpdate(drop: number, key: string): boolean {
    const { graph, topology } = this.request;
    if (!this.updates.has(key)) {
      const outside = (this.byKey.get(key) ?? []).filter((other) => !isInConstruct(graph.iids[other]));
      const hasInput = outside.some((other) => degree(topology.upstream, other) === 0);
      const below = hasInput ? undefined : reachable(topology.downstream, outside);
      this.updates.set(key, (instance) => below?.has(instance) ?? true);
    }
    return this.updates.get(key)?.(drop) === true;
  }
}

/** Whether the drop is one of the instances that a Scatter, Loop or other construct makes of its node. */
export function isInConstruct(iid: string): boolean {
  return /[-/]/.test(iid);
}

/** `image.fits` becomes `image.0-3.fits`. */
function instancePath(path: string, iid: string): string {
  const extension = posix.extname(path);
  return `${path.slice(0, path.length - extension.length)}.${safeName(iid.replaceAll("/", "-"))}${extension}`;
}

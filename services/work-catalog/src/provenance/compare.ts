import type { DropState } from "@freshet/api/graph";
import {
  type CompareSessionsResponse,
  type Difference,
  DifferenceKind,
  type DifferingDrop,
} from "@freshet/api/provenance";
import { definingParameters } from "@freshet/graph/defining-parameters";
import { type DropTemplate, indexByOid, nameOf, templateOf } from "@freshet/graph/graph";
import { dropStateName, executionStateName } from "@freshet/graph/states";
import { degree, neighbours } from "@freshet/graph/topology";
import { dataHashOf } from "./attempts.ts";
import type { Outcome } from "./outcome.ts";
import { inTurns } from "./turns.ts";

const MOST_ORIGINS = 10;
const LONGEST_VALUE = 2_000;
const NONE = -1;

export type Comparison = Omit<CompareSessionsResponse, "first" | "second">;

/** `signedAlike` settles it for sessions that call and order their drops differently. */
export async function compareOutcomes(a: Outcome, b: Outcome, signedAlike: boolean): Promise<Comparison> {
  const byOid = pairByOid(a, b);
  const sameOids = a.order.length === b.order.length && !byOid.includes(NONE);
  if (!sameOids && signedAlike) return { same: true, origins: [], originCount: 0, differingCount: 0 };
  return new Walk(a, b, sameOids || !hasSameLinks(a, b) ? byOid : byOid.map((_, drop) => drop)).run();
}

function pairByOid(a: Outcome, b: Outcome): Int32Array {
  let index: Map<string, number> | undefined;
  return Int32Array.from(a.graph.oids, (oid, drop) => {
    if (b.graph.oids[drop] === oid) return drop;
    index ??= indexByOid(b.graph);
    return index.get(oid) ?? NONE;
  });
}

/** DALiuGE's translator puts the time into every oid, but lists the drops in the same order. */
function hasSameLinks({ graph: a }: Outcome, { graph: b }: Outcome): boolean {
  const equal = (x: Int32Array, y: Int32Array): boolean => x.length === y.length && x.every((end, at) => end === y[at]);
  return (
    a.oids.length === b.oids.length && equal(a.links.source, b.links.source) && equal(a.links.target, b.links.target)
  );
}

/** Goes through both graphs from their inputs down. */
class Walk {
  private readonly result: Comparison = { same: true, origins: [], originCount: 0, differingCount: 0 };
  /** By the pair of templates, since a million drops may share one. */
  private readonly definitions = new Map<number, Difference[]>();

  constructor(
    private readonly a: Outcome,
    private readonly b: Outcome,
    /** Per drop of `a`, the same drop in `b`. */
    private readonly partners: Int32Array,
  ) {}

  async run(): Promise<Comparison> {
    const { a, b, partners } = this;
    const paired = new Uint8Array(b.order.length);
    const affectedInB = new Uint8Array(b.order.length);
    const affectedInA = new Uint8Array(a.order.length);
    await inTurns(a.order.length, (position) => {
      const drop = a.order[position];
      const partner = partners[drop];
      const differences =
        partner === NONE ? [difference(DifferenceKind.PRESENCE, "present", "")] : this.between(drop, partner);
      const inherited = isBelow(a, drop, affectedInA);
      affectedInA[drop] = Number(inherited || differences.length > 0);
      if (differences.length > 0) this.note(drop, partner, differences, inherited);
      if (partner === NONE) return;
      paired[partner] = 1;
      affectedInB[partner] = affectedInA[drop];
    });
    await inTurns(b.order.length, (position) => {
      const drop = b.order[position];
      if (paired[drop]) return;
      affectedInB[drop] = 1;
      this.note(NONE, drop, [difference(DifferenceKind.PRESENCE, "", "present")], isBelow(b, drop, affectedInB));
    });
    return this.result;
  }

  private note(inA: number, inB: number, differences: Difference[], inherited: boolean): void {
    const { a, b, result } = this;
    result.same = false;
    result.differingCount++;
    if (inherited || ++result.originCount > MOST_ORIGINS) return;
    const name = inA === NONE ? nameOf(b.graph, inB) : nameOf(a.graph, inA);
    const origin: DifferingDrop = {
      firstOid: a.graph.oids[inA] ?? "",
      secondOid: b.graph.oids[inB] ?? "",
      name,
      differences,
    };
    result.origins.push(origin);
  }

  private between(inA: number, inB: number): Difference[] {
    const { a, b } = this;
    const found = [...this.ofDefinitions(inA, inB)];
    const add = (kind: DifferenceKind, first: string, second: string, subject = ""): void => {
      if (first !== second) found.push(difference(kind, first, second, subject));
    };
    add(DifferenceKind.NAME, a.graph.iids[inA], b.graph.iids[inB], "instance");
    const link = this.ofLinks(inA, inB);
    if (link) found.push(link);
    if (a.states[inA] !== b.states[inB]) add(DifferenceKind.STATE, stateOf(a, inA), stateOf(b, inB));
    else add(DifferenceKind.CONTENT, dataHashOf(a.contentOf(inA)), dataHashOf(b.contentOf(inB)));
    const [staleA, staleB] = [a.staleReads.get(inA), b.staleReads.get(inB)];
    for (const input of !link && (staleA || staleB) ? neighbours(a.topology.upstream, inA) : []) {
      const partner = this.partners[input];
      const [first, second] = [staleA?.get(input) ?? a.contentOf(input), staleB?.get(partner) ?? b.contentOf(partner)];
      add(DifferenceKind.INPUT, dataHashOf(first), dataHashOf(second), a.graph.oids[input]);
    }
    return found;
  }

  private ofDefinitions(inA: number, inB: number): Difference[] {
    const [a, b] = [this.a.graph, this.b.graph];
    const key = a.templateOf[inA] * b.templates.length + b.templateOf[inB];
    let found = this.definitions.get(key);
    if (!found) {
      found = betweenTemplates(templateOf(a, inA), templateOf(b, inB));
      this.definitions.set(key, found);
    }
    return found;
  }

  /** The first link into the drop that is not the same. */
  private ofLinks(inA: number, inB: number): Difference | undefined {
    const { a, b } = this;
    const [upA, upB] = [a.topology.upstream, b.topology.upstream];
    const [countA, countB] = [degree(upA, inA), degree(upB, inB)];
    for (let position = 0; position < Math.max(countA, countB); position++) {
      const [atA, atB] = [upA.start[inA] + position, upB.start[inB] + position];
      const [hasA, hasB] = [position < countA, position < countB];
      if (hasA && hasB && this.partners[upA.drop[atA]] === upB.drop[atB] && a.portsAt(atA) === b.portsAt(atB)) continue;
      return difference(
        DifferenceKind.LINKS,
        hasA ? linkAt(a, atA) : "",
        hasB ? linkAt(b, atB) : "",
        String(position + 1),
      );
    }
    return undefined;
  }
}

function betweenTemplates(a: DropTemplate, b: DropTemplate): Difference[] {
  const [first, second] = [definingParameters(a), definingParameters(b)];
  return [
    difference(DifferenceKind.NAME, a.name, b.name),
    difference(DifferenceKind.CLASS, a.dropclass, b.dropclass),
    ...Array.from(new Set([...first.keys(), ...second.keys()]), (name) =>
      difference(DifferenceKind.PARAMETER, first.get(name) ?? "", second.get(name) ?? "", name),
    ),
  ]
    .filter((each) => each.first !== each.second)
    .map((each) => ({ ...each, first: shorten(each.first), second: shorten(each.second) }));
}

function isBelow({ topology: { upstream } }: Outcome, drop: number, affected: Uint8Array): boolean {
  for (let at = upstream.start[drop]; at < upstream.start[drop + 1]; at++) if (affected[upstream.drop[at]]) return true;
  return false;
}

function stateOf({ graph, states }: Outcome, drop: number): string {
  return (templateOf(graph, drop).isApp ? executionStateName : dropStateName)(states[drop] as DropState);
}

function linkAt({ graph: { oids, ports, links }, topology: { upstream } }: Outcome, at: number): string {
  const link = upstream.link[at];
  const [source, target] = [ports[links.sourcePort[link]], ports[links.targetPort[link]]];
  const from = `${links.streaming[link] ? "a stream " : ""}from ${oids[upstream.drop[at]]}`;
  return `${from}${source && `, out of port ${source}`}${target && `, into port ${target}`}`;
}

function shorten(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}...` : text;
}

function difference(kind: DifferenceKind, first: string, second: string, subject = ""): Difference {
  return { kind, subject, first, second };
}

import { createHash, hash } from "node:crypto";
import type { Signatures } from "@freshet/api/provenance";
import type { Content } from "@freshet/api/session";
import { parametersJson } from "@freshet/graph/defining-parameters";
import { degree } from "@freshet/graph/topology";
import type { Outcome } from "./outcome.ts";
import { inTurns } from "./turns.ts";

const DIGEST_BYTES = 32;
const BUCKETS = 256;

/** One Merkle digest per drop: the hash of its own facts and of the digests upstream, in link order. */
class MerkleGraph {
  private readonly digests: Buffer;

  constructor(size: number) {
    this.digests = Buffer.alloc(size * DIGEST_BYTES);
  }

  /** One character per byte. Short strings are several times cheaper to hash and to join than buffers. */
  at(drop: number): string {
    return this.digests.toString("latin1", drop * DIGEST_BYTES, (drop + 1) * DIGEST_BYTES);
  }

  hexAt(drop: number): string {
    return this.digests.toString("hex", drop * DIGEST_BYTES, (drop + 1) * DIGEST_BYTES);
  }

  set(drop: number, facts: string): void {
    this.digests.write(digestOf(facts), drop * DIGEST_BYTES, "latin1");
  }

  /** The last drops cover all others. They are sorted, so that the order of a graph's drops does not count. */
  async root({ topology }: Outcome): Promise<string> {
    const buckets = Array.from({ length: BUCKETS }, (): number[] => []);
    for (let drop = 0; drop < topology.size; drop++) {
      if (degree(topology.downstream, drop) === 0) buckets[this.digests[drop * DIGEST_BYTES]].push(drop);
    }
    const root = createHash("sha256").update(`${topology.size}\0`);
    for (const bucket of buckets) {
      const digests: string[] = [];
      await inTurns(bucket.length, (at) => digests.push(this.at(bucket[at])));
      root.update(digests.sort().join(""), "latin1");
    }
    return root.digest("hex");
  }
}

export interface Signed {
  readonly session: Signatures;
  of(drop: number): Signatures;
}

/** Users keep signatures to compare later runs with, so what goes into them must not change. */
export async function sign(outcome: Outcome): Promise<Signed> {
  const { graph, topology, order, states } = outcome;
  const { start, drop: above } = topology.upstream;
  const recompute = new MerkleGraph(topology.size);
  const reproduce = new MerkleGraph(topology.size);
  const definitions: string[] = [];
  await inTurns(graph.templates.length, (at) => {
    const template = graph.templates[at];
    definitions.push(digestOf(`${template.isApp}\0${template.dropclass}\0${parametersJson(template)}`));
  });

  await inTurns(order.length, (position) => {
    const drop = order[position];
    const template = graph.templateOf[drop];
    const identity = `${graph.templates[template].name}\0${graph.iids[drop]}\0`;
    const stale = outcome.staleReads.get(drop);
    let done = `${identity}${states[drop]}${definitions[template]}`;
    let made = `${identity}${leafOf(outcome.contentOf(drop))}\0`;
    for (let at = start[drop]; at < start[drop + 1]; at++) {
      done += `${recompute.at(above[at])}${outcome.portsAt(at)}`;
      made += `${reproduce.at(above[at])}${leafOf(stale?.get(above[at]))}\0`;
    }
    recompute.set(drop, done);
    reproduce.set(drop, made);
  });

  return {
    session: combined(await recompute.root(outcome), await reproduce.root(outcome)),
    of: (drop) => combined(recompute.hexAt(drop), reproduce.hexAt(drop)),
  };
}

function leafOf(content: Content | undefined): string {
  return content ? `${content.size}:${content.checksum}` : "";
}

function digestOf(facts: string): string {
  return hash("sha256", facts, "binary");
}

function combined(recompute: string, reproduce: string): Signatures {
  return { recompute, reproduce, signature: hash("sha256", recompute + reproduce) };
}

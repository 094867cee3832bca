import { createHash } from "node:crypto";
import { parametersJson } from "../defining-parameters.ts";
import type { PhysicalGraph } from "../graph.ts";

/** Beyond this, working the keys out would hold a service up for seconds. */
const MOST_TEMPLATES = 50_000;
const KEY_LENGTH = 22;
const NONE = -1;

/**
 * Per template, a key that is equal for the same node in any graph. An app's node is known by its name, class and
 * defining parameters. Data is known by its name, its class and the node that makes it, or else its parameters.
 */
export function nodeKeys({ templates, templateOf, oids, links }: PhysicalGraph): string[] {
  if (templates.length > MOST_TEMPLATES) return [];
  const firstDrop = new Int32Array(templates.length).fill(NONE);
  for (let drop = oids.length - 1; drop >= 0; drop--) firstDrop[templateOf[drop]] = drop;
  const maker = new Int32Array(templates.length).fill(NONE);
  for (let link = links.source.length - 1; link >= 0; link--) {
    const source = templateOf[links.source[link]];
    if (templates[source].isApp) maker[templateOf[links.target[link]]] = source;
  }

  const keys: string[] = [];
  function keyOf(index: number): string {
    const template = templates[index];
    const { isApp, dropclass, name, params } = template;
    const origin = (): unknown => (maker[index] === NONE ? params : keyOf(maker[index]));
    keys[index] ??= createHash("sha256")
      .update(JSON.stringify([dropclass, name || oids[firstDrop[index]], isApp ? parametersJson(template) : origin()]))
      .digest("base64url")
      .slice(0, KEY_LENGTH);
    return keys[index];
  }

  return templates.map((_, index) => keyOf(index));
}

/** A graph's drops, in order, by the key of their node. */
export function dropsByNodeKey(graph: PhysicalGraph, keys = nodeKeys(graph)): Map<string, number[]> {
  const found = new Map<string, number[]>();
  const dropsOf: number[][] = [];
  for (let drop = 0; drop < graph.oids.length && keys.length > 0; drop++) {
    const template = graph.templateOf[drop];
    if (!dropsOf[template]) {
      dropsOf[template] = found.get(keys[template]) ?? [];
      found.set(keys[template], dropsOf[template]);
    }
    dropsOf[template].push(drop);
  }
  return found;
}

import type { ReplicaCatalogServiceClient } from "@freshet/api/replica_catalog";
import type { TranslateOptions, TranslateReport } from "@freshet/api/translator";
import type { Sums } from "@freshet/content/sums";
import type { DropTemplate, PhysicalGraph } from "@freshet/graph/graph";
import { InputError, type Problem } from "@freshet/input/problems";
import type { Source } from "./source.ts";

export interface Translation {
  graph: PhysicalGraph;
  warnings: Problem[];
  pegasus?: TranslateReport["pegasus"];
}

/** The other services that a translation may ask. */
export interface Peers {
  /** Without it, the only replicas known are those in the workflow and in the options. */
  replicas?: ReplicaCatalogServiceClient;
  /** Hashes files on this host. Without it, nothing that a Pegasus run has registered is reused. */
  sums?: Sums;
}

export interface Format {
  readonly name: string;
  /** Judges by content alone. */
  recognises(source: Source): boolean;
  /** Throws an InputError that lists every problem found. `options.maxDrops` is always set. */
  translate(source: Source, options: TranslateOptions, peers: Peers): Promise<Translation>;
}

/** Problems in a graph, with the nodes that could be read, so that their classes can be checked as well. */
export class GraphError extends InputError {
  readonly templates: readonly DropTemplate[];
  /** The patterns of items for which the client has yet to send the files. */
  readonly patterns: readonly string[];

  constructor(problems: readonly Problem[], templates: readonly DropTemplate[], patterns: readonly string[] = []) {
    super(problems);
    this.patterns = patterns;
    this.templates = templates;
  }
}

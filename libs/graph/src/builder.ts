import { type DropTemplate, type Location, type PhysicalGraph, UNPLACED } from "./graph.ts";

export interface DropOptions {
  iid?: string;
  weight?: number;
  location?: Location;
}

export interface LinkOptions {
  sourcePort?: string;
  targetPort?: string;
  streaming?: boolean;
}

/** Assembles a physical graph drop by drop. It checks nothing: oids must be unique and free of NUL characters. */
export class GraphBuilder {
  private readonly templates: DropTemplate[] = [];
  private readonly ports = new Dictionary<string>();
  private readonly locations = new Dictionary<Location>();
  private readonly oids: string[] = [];
  private readonly iids: string[] = [];
  private readonly templateOf: number[] = [];
  private readonly locationOf: number[] = [];
  private readonly weights: number[] = [];
  private readonly source: number[] = [];
  private readonly target: number[] = [];
  private readonly sourcePort: number[] = [];
  private readonly targetPort: number[] = [];
  private readonly streaming: number[] = [];

  addTemplate(template: DropTemplate): number {
    return this.templates.push(template) - 1;
  }

  addDrop(oid: string, template: number, { iid = "0", weight = 0, location }: DropOptions = {}): number {
    this.iids.push(iid);
    this.templateOf.push(template);
    this.weights.push(weight);
    this.locationOf.push(
      location ? this.locations.indexOf(`${location.node}\0${location.island}`, location) : UNPLACED,
    );
    return this.oids.push(oid) - 1;
  }

  addLink(source: number, target: number, { sourcePort = "", targetPort = "", streaming }: LinkOptions = {}): void {
    this.source.push(source);
    this.target.push(target);
    this.sourcePort.push(this.ports.indexOf(sourcePort, sourcePort));
    this.targetPort.push(this.ports.indexOf(targetPort, targetPort));
    this.streaming.push(streaming ? 1 : 0);
  }

  /** Adds a whole graph. Its drops keep their order, and begin at the index that this gives. */
  addGraph(graph: PhysicalGraph): number {
    const first = this.oids.length;
    const templates = graph.templates.map((template) => this.addTemplate(template));
    for (const [drop, oid] of graph.oids.entries()) {
      const location = graph.locations[graph.locationOf[drop]];
      this.addDrop(oid, templates[graph.templateOf[drop]], {
        iid: graph.iids[drop],
        weight: graph.weights[drop],
        location,
      });
    }
    const { source, target, sourcePort, targetPort, streaming } = graph.links;
    for (let link = 0; link < source.length; link++) {
      this.addLink(first + source[link], first + target[link], {
        sourcePort: graph.ports[sourcePort[link]],
        targetPort: graph.ports[targetPort[link]],
        streaming: streaming[link] === 1,
      });
    }
    return first;
  }

  build(): PhysicalGraph {
    return {
      templates: this.templates,
      ports: this.ports.values,
      locations: this.locations.values,
      oids: this.oids,
      iids: this.iids,
      templateOf: new Int32Array(this.templateOf),
      locationOf: new Int32Array(this.locationOf),
      weights: new Float64Array(this.weights),
      links: {
        source: new Int32Array(this.source),
        target: new Int32Array(this.target),
        sourcePort: new Int32Array(this.sourcePort),
        targetPort: new Int32Array(this.targetPort),
        streaming: new Uint8Array(this.streaming),
      },
    };
  }
}

class Dictionary<T> {
  readonly values: T[] = [];
  private readonly indexes = new Map<string, number>();

  indexOf(key: string, value: T): number {
    let index = this.indexes.get(key);
    if (index === undefined) {
      index = this.values.push(value) - 1;
      this.indexes.set(key, index);
    }
    return index;
  }
}

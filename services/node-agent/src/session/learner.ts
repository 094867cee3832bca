import type { SharePosition } from "@freshet/graph/drop-numbers";
import { Siblings } from "@freshet/graph/learning/siblings";
import { isPlaceholder, meanOfKnown, NOTABLE_SECONDS } from "@freshet/graph/learning/weights";
import { neighbours } from "@freshet/graph/topology";
import type { Share } from "./share.ts";

/** A mean must be off by this share of the weight, and by this many seconds, for the weights to be revised. */
const TOLERANCE = 0.2;
const LEAST_DIFFERENCE = 0.01;
/** A revision visits every drop. Each drop that ends pays for this many visits. */
const VISITS_PER_END = 2_000;

/** Puts what finished siblings took in place of a share's placeholder weights, and orders its apps by that. */
export class Learner {
  private readonly share: Share;
  private readonly siblings: Siblings;
  /** The weights that the share came with. */
  private readonly given: Float64Array;
  /** The apps by rising planned priority, which unless the user says otherwise puts each after its successors. */
  private planned?: SharePosition[];
  private credit = 0;
  private isOutdated = false;

  constructor(share: Share) {
    this.share = share;
    this.siblings = new Siblings(share.graph);
    this.given = share.graph.weights.slice();
  }

  /** Takes the weight that a completed drop turned out to have. Gives true if the priorities have been revised. */
  learn(drop: SharePosition, weight: number): boolean {
    const { weights } = this.share.graph;
    this.siblings.add(drop, weight);
    this.credit += VISITS_PER_END;
    if (isPlaceholder(this.given[drop])) {
      const difference = Math.abs(this.siblings.meanFor(drop) - weights[drop]);
      this.isOutdated ||= difference > Math.max(LEAST_DIFFERENCE, TOLERANCE * weights[drop]);
    }
    if (!this.isOutdated || this.credit < weights.length) return false;
    this.isOutdated = false;
    this.credit = 0;
    if (!this.reviseWeights()) return false;
    this.revisePriorities();
    return true;
  }

  /** Gives true if an app that has yet to start is now expected to take a notable time. */
  private reviseWeights(): boolean {
    const { graph, table } = this.share;
    let isNotable = false;
    for (const drop of this.share.dropsWhere((each) => isPlaceholder(this.given[each]))) {
      const mean = this.siblings.meanFor(drop);
      if (Number.isNaN(mean)) continue;
      graph.weights[drop] = mean;
      isNotable ||= mean >= NOTABLE_SECONDS && table.attempts[drop] === 0 && this.share.nodeOf(drop).isApp;
    }
    return isNotable;
  }

  /** After the user's order, the longest path comes first. Apps trade priorities, so these keep the plan's scale. */
  private revisePriorities(): void {
    const { share } = this;
    const { priority } = share;
    this.planned ??= share.dropsWhere((drop) => share.nodeOf(drop).isApp).sort((a, b) => priority[a] - priority[b]);
    const level = this.pathLengths(this.planned);
    const own = this.planned.filter((app) => share.own[app]);
    const scale = Float64Array.from(own, (app) => priority[app]).sort();
    // Where the plan made no difference between apps, a small step does.
    for (let at = 1; at < scale.length; at++) scale[at] = Math.max(scale[at], scale[at - 1] + 1e-6);
    const preferred = (app: SharePosition): number => share.appNodeOf(app).settings.start_priority;
    own.sort((a, b) => preferred(a) - preferred(b) || level[a] - level[b] || priority[a] - priority[b] || b - a);
    for (const [rank, app] of own.entries()) priority[app] = scale[rank];
  }

  /** Per app, the seconds from its start to the end of the graph. */
  private pathLengths(apps: readonly SharePosition[]): Float64Array {
    const { graph, own, topology } = this.share;
    const known = (app: SharePosition): number => (isPlaceholder(graph.weights[app]) ? Number.NaN : graph.weights[app]);
    const usual = meanOfKnown(apps.map(known));
    const level = new Float64Array(topology.size);
    let longest = 0;
    for (const app of apps) {
      let below = 0;
      for (const output of neighbours(topology.downstream, app)) below = Math.max(below, level[output]);
      // What follows another host's app is out of sight, but the plan put it ahead of all the apps so far.
      level[app] = Math.max(below + (known(app) || usual), own[app] ? 0 : longest);
      longest = Math.max(longest, level[app]);
      for (const input of neighbours(topology.upstream, app)) level[input] = Math.max(level[input], level[app]);
    }
    return level;
  }
}

import type { OfferWorkResponse, Parcel, Tie } from "@freshet/api/balance";
import { DropState } from "@freshet/api/graph";
import { preciseNow } from "@freshet/components/timer";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { isPlaceholder, transferSeconds } from "@freshet/graph/learning/weights";
import { degree, neighbours } from "@freshet/graph/topology";
import type { Attempt } from "../session/attempt.ts";
import type { Share } from "../session/share.ts";
import { durationOf, expectedSeconds, type Term } from "../session/term.ts";
import { Mobility } from "./mobility.ts";
import type { Pace } from "./pace.ts";

/** These keep every message of a move small. What is left out is offered in a later round. */
const LINKS_PER_OFFER = 16_384;
const LINKS_PER_PARCEL = 2_048;

/** How things stand on a host that has apps waiting. */
export interface Backlog {
  share: Share;
  pace: Pace;
  term?: Term;
  /** In the order in which they would start. */
  waiting: readonly SharePosition[];
  running: readonly Attempt[];
  /** For how long none of the waiting apps has started. */
  stalledSeconds: number;
}

/** The waiting apps that could run elsewhere, with what a scheduler needs to weigh the wait against the bytes. */
export function makeOffer(backlog: Backlog): OfferWorkResponse {
  const { share, pace, waiting } = backlog;
  const nextStart = secondsToNextStart(backlog);
  const mobility = new Mobility(share);
  const parcels: Parcel[] = [];
  let room = LINKS_PER_OFFER;
  let workAhead = 0;
  for (const app of waiting) {
    if (room <= 0) break;
    const seconds = pace.secondsFor(share.graph.weights[app]) ?? nextStart;
    const { drops, links } = parcelFrom(app, share, mobility);
    if (drops.size === 0) {
      workAhead += seconds * share.appNodeOf(app).demand.cpus;
      continue;
    }
    const indexes = [...drops].map((drop) => share.indexes[drop]);
    parcels.push({
      drops: indexes,
      seconds,
      ties: tiesOf(drops, share),
      workAhead,
      secondsNeeded: timeFor(drops, backlog),
    });
    room -= links;
    workAhead = 0;
  }
  return { nextStart, parcels };
}

/** Whatever is overdue, or of unknown length like another session's apps, is expected to last as long again. */
function secondsToNextStart({ share, pace, running, stalledSeconds }: Backlog): number {
  const now = preciseNow();
  const left = running.flatMap(({ app: index, startedAt }) => {
    const app = share.dropAt(index) as SharePosition;
    if (share.appNodeOf(app).demand.cpus === 0) return [];
    return Math.abs((pace.secondsFor(share.graph.weights[app]) ?? 0) - (now - startedAt) / 1000);
  });
  return left.length > 0 ? left.reduce((a, b) => Math.min(a, b)) : stalledSeconds;
}

/** The app with its outputs, and in turn every app that waits for nothing else. Empty if the app must stay. */
function parcelFrom(
  first: SharePosition,
  share: Share,
  mobility: Mobility,
): { drops: Set<SharePosition>; links: number } {
  const { upstream, downstream } = share.topology;
  const linksOf = (drop: SharePosition): number => degree(upstream, drop) + degree(downstream, drop);
  const drops = new Set<SharePosition>();
  let links = 0;
  const add = (app: SharePosition, limit: number): void => {
    const members = [app, ...mobility.outputsOf(app)];
    const more = members.reduce((sum, drop) => sum + linksOf(drop), 1);
    if (links + more > limit || !mobility.mayLeave(app)) return;
    links += more;
    for (const drop of members) drops.add(drop);
  };
  const isOutstanding = (input: SharePosition): boolean =>
    !drops.has(input) && share.table.states[input] !== DropState.COMPLETED;
  add(first, LINKS_PER_OFFER);
  // The set grows while it is walked.
  for (const drop of drops) {
    if (share.nodeOf(drop).isApp) continue;
    for (const app of neighbours(downstream, drop)) {
      const mayFollow = !drops.has(app) && links + linksOf(app) <= LINKS_PER_PARCEL && waitsForAllInputs(share, app);
      if (mayFollow && !neighbours(upstream, app).some(isOutstanding)) add(app, LINKS_PER_PARCEL);
    }
  }
  return { drops, links };
}

/** Any other app may be on its way to a core although an input has not ended. */
function waitsForAllInputs(share: Share, app: SharePosition): boolean {
  return share.own[app] === 1 && share.nodeOf(app).rules.effectiveInputs === 0;
}

function timeFor(drops: ReadonlySet<SharePosition>, { share, term }: Backlog): number {
  let seconds = 0;
  for (const app of [...drops].filter((drop) => share.nodeOf(drop).isApp)) {
    seconds += expectedSeconds(durationOf(share, app), term?.longestSeconds ?? Number.POSITIVE_INFINITY);
  }
  return seconds;
}

function tiesOf(drops: ReadonlySet<SharePosition>, share: Share): Tie[] {
  const { topology, table, graph, indexes, own } = share;
  const secondsOf = (data: SharePosition): number => {
    if (table.states[data] === DropState.COMPLETED) return transferSeconds(table.sizes[data]);
    return isPlaceholder(graph.weights[data]) ? 0 : graph.weights[data];
  };
  const inputs = new Set([...drops].flatMap((drop) => [...neighbours(topology.upstream, drop)]));
  const ties = [...inputs]
    .filter((input) => !drops.has(input))
    .map((input) => ({ drop: indexes[input], seconds: secondsOf(input), isInput: true }));
  for (const drop of drops) {
    // What goes on to a third host would have travelled anyway.
    const behind = neighbours(topology.downstream, drop).filter((below) => own[below] && !drops.has(below));
    for (const below of share.nodeOf(drop).isApp ? behind : behind.subarray(0, 1))
      ties.push({ drop: indexes[below], seconds: secondsOf(share.nodeOf(drop).isApp ? below : drop), isInput: false });
  }
  return ties.filter(({ seconds }) => seconds > 0);
}

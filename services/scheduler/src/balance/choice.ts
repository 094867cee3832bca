import type { OfferWorkResponse, Parcel } from "@freshet/api/balance";
import type { Agent } from "@freshet/api/session";
import type { Demand } from "@freshet/graph/demand";
import { fits, memoryOf, scarceShare } from "../planning/hosts.ts";

/** About what the calls of a move take. A shorter wait is not worth one. */
const MOVE_SECONDS = 0.05;
/** Waits are guesses and bytes are certain, so the wait must be this many times as long as the transfer. */
const TRANSFER_MARGIN = 2;
/** Hosts that run different apps seem to differ in speed, so a smaller ratio than this is taken for chance. */
const NOTABLY_SLOWER = 3;
const TAKERS_PER_DONOR = 16;
/** Shares that fill a host may add up to a little less than 1. */
const FULL = 1 - 1e-9;

export interface Donor {
  agent: Agent;
  slowness: number;
  offer: OfferWorkResponse;
}

export interface Taker {
  agent: Agent;
  slowness: number;
  /** What it has free. */
  idle: Agent;
  secondsLeft?: number;
}

export interface Move {
  from: Agent;
  to: Agent;
  drops: number[];
}

/** What the choice needs to know of the session. */
export interface Leeway {
  demandOf(app: number): Demand;
  hostOf(drop: number): string;
  /** Whether the app, with its outputs, may go to the agent. */
  mayGo(app: number, to: Agent): boolean;
  /** As much of a parcel as may go, given that its first app may. */
  partFor(drops: readonly number[], to: Agent): number[];
}

/** Goes through each donor's queue in order, and moves an app if it would end sooner on a taker, transfers included. */
export function chooseMoves(donors: readonly Donor[], takers: readonly Taker[], leeway: Leeway): Move[] {
  const intakes = takers.map((taker) => new Intake(taker, leeway));
  const moves: Move[] = [];
  for (const donor of donors) {
    const { nextStart, parcels } = donor.offer;
    const candidates = intakes
      .filter((intake) => parcels.some((parcel) => intake.accepts(parcel)))
      .sort((a, b) => a.nextStart - b.nextStart)
      .slice(0, TAKERS_PER_DONOR);
    let start = nextStart;
    for (const parcel of parcels) {
      start += parcel.workAhead / donor.agent.cores;
      let best: Intake | undefined;
      let soonest = start + parcel.seconds;
      for (const intake of candidates) {
        const end = intake.accepts(parcel) ? intake.endOf(parcel, donor) : soonest;
        if (end < soonest) [best, soonest] = [intake, end];
      }
      if (best) moves.push(best.add(parcel, donor));
      else start += parcel.seconds * shareOf(leeway.demandOf(parcel.drops[0]), donor.agent);
    }
  }
  return moves;
}

/** The part of a host that an app takes, going by whatever runs out first. */
function shareOf(demand: Demand, host: Agent): number {
  const { cpus, memoryBytes } = demand;
  return Math.min(1, Math.max(cpus / host.cores, memoryBytes / memoryOf(host), scarceShare(demand, host)));
}

/** What one taker has been given so far. */
class Intake {
  /** Of what the taker has free, and for how long the apps would keep all of that busy. */
  private share = 0;
  private busySeconds = 0;
  private transferSeconds = 0;
  private readonly tiedTo = new Set<number>();

  constructor(
    private readonly taker: Taker,
    private readonly leeway: Leeway,
  ) {}

  get nextStart(): number {
    return this.share < FULL ? 0 : this.busySeconds;
  }

  accepts({ drops: [app], secondsNeeded }: Parcel): boolean {
    const { agent, idle, secondsLeft = Number.POSITIVE_INFINITY } = this.taker;
    const hasTime = MOVE_SECONDS + this.nextStart + secondsNeeded < secondsLeft;
    return hasTime && fits(this.leeway.demandOf(app), idle) && this.leeway.mayGo(app, agent);
  }

  /** All transfers to one host share its link. */
  endOf(parcel: Parcel, donor: Donor): number {
    const transfers = TRANSFER_MARGIN * (this.transferSeconds + this.transferOf(parcel));
    return MOVE_SECONDS + transfers + this.nextStart + this.durationOf(parcel, donor);
  }

  add(parcel: Parcel, donor: Donor): Move {
    const { agent, idle } = this.taker;
    const share = shareOf(this.leeway.demandOf(parcel.drops[0]), idle);
    this.share += share;
    this.busySeconds += share * this.durationOf(parcel, donor);
    this.transferSeconds += this.transferOf(parcel);
    for (const { drop } of parcel.ties) this.tiedTo.add(drop);
    return { from: donor.agent, to: agent, drops: this.leeway.partFor(parcel.drops, agent) };
  }

  private durationOf({ seconds }: Parcel, donor: Donor): number {
    const ratio = this.taker.slowness / donor.slowness;
    return ratio > NOTABLY_SLOWER || ratio < 1 / NOTABLY_SLOWER ? seconds * ratio : seconds;
  }

  /** An input that several parcels share travels once. Outputs that go to one consumer each travel by themselves. */
  private transferOf({ ties }: Parcel): number {
    let sum = 0;
    for (const { drop, seconds, isInput } of ties) {
      const isThere = this.leeway.hostOf(drop) === this.taker.agent.name || (isInput && this.tiedTo.has(drop));
      if (!isThere) sum += seconds;
    }
    return sum;
  }
}

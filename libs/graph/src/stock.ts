import { type Counts, countIn } from "@freshet/input/counts";
import type { Demand } from "./demand.ts";

/** What a host has besides cores and memory. */
export interface Offer {
  readonly gpus?: number;
  readonly resources?: Counts;
}

/** The part of a demand that an `Offer` must meet. */
export type Need = Pick<Demand, "gpus" | "resources">;

/** A GPU is shared in whole parts, so that what is given back adds up to exactly what was taken. */
const PARTS = 10_000;
const NO_DEVICES: readonly number[] = [];

/** The GPUs and named resources that are free on a host. The agent and the planner's simulation both count with it. */
export class Stock {
  /** Per GPU. */
  private readonly freeParts: number[];
  private readonly counts: Map<string, number>;

  constructor({ gpus = 0, resources = {} }: Offer) {
    this.freeParts = Array(gpus).fill(PARTS);
    this.counts = new Map(Object.entries(resources));
  }

  get busyGpus(): number {
    return this.freeParts.reduce((sum, free) => sum + PARTS - free, 0) / PARTS;
  }

  free(resource: string): number {
    return this.counts.get(resource) ?? 0;
  }

  hasGpus(gpus: number): boolean {
    return gpus === 0 || this.choose(gpus).length === Math.ceil(gpus);
  }

  has({ gpus, resources }: Need): boolean {
    for (const name in resources) if (this.free(name) < resources[name]) return false;
    return this.hasGpus(gpus);
  }

  /** Gives the positions of the GPUs that were taken. */
  take(need: Need): readonly number[] {
    const devices = need.gpus > 0 ? this.choose(need.gpus) : NO_DEVICES;
    this.add(need, devices, -1);
    return devices;
  }

  giveBack(need: Need, devices: readonly number[]): void {
    this.add(need, devices, 1);
  }

  copy(): Stock {
    const copy = new Stock({ resources: Object.fromEntries(this.counts) });
    copy.freeParts.push(...this.freeParts);
    return copy;
  }

  /** The fullest devices that have room, so that fractions gather on few GPUs and leave the others whole. */
  private choose(gpus: number): number[] {
    const { freeParts } = this;
    const parts = partsOfEach(gpus);
    return [...freeParts.keys()]
      .filter((device) => freeParts[device] >= parts)
      .sort((a, b) => freeParts[a] - freeParts[b])
      .slice(0, Math.ceil(gpus));
  }

  private add({ gpus, resources }: Need, devices: readonly number[], sign: 1 | -1): void {
    for (const device of devices) this.freeParts[device] += sign * partsOfEach(gpus);
    for (const name in resources) this.counts.set(name, this.free(name) + sign * resources[name]);
  }
}

/** Rounded down, so that three thirds fit in one GPU. The small addend makes up for 0.57 * 10,000 being 5699.99... */
function partsOfEach(gpus: number): number {
  return Math.max(1, Math.floor(Math.min(gpus, 1) * PARTS + 1e-6));
}

/** Whether the host could ever meet the need. */
export function offers({ gpus = 0, resources }: Offer, need: Need): boolean {
  for (const name in need.resources) if (countIn(resources, name) < need.resources[name]) return false;
  return need.gpus <= gpus;
}

/** The need, cut down to what the host has. */
export function withinOffer(need: Need, offer: Offer): Need {
  const resources = Object.entries(need.resources)
    .map(([name, count]) => [name, Math.min(count, countIn(offer.resources, name))] as const)
    .filter(([, count]) => count > 0);
  return { gpus: Math.min(need.gpus, offer.gpus ?? 0), resources: Object.fromEntries(resources) };
}

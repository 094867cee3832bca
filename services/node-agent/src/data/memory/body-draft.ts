import type { SessionSpace } from "../session-space.ts";
import type { Draft } from "../storage-backend.ts";
import { Body, type Tier } from "./body.ts";

export interface BodyPolicy {
  readonly tier: Tier;
  /** Where written bytes go once there are more than `SMALL_BYTES`, if they are not to fill the memory. */
  readonly overflow?: "disk" | "nowhere";
}

/** Content up to this size is kept even where larger content is not. */
export const SMALL_BYTES = 2 ** 20;

/** Collects an attempt's output in a Body, which `deliver` then owns. */
export class BodyDraft implements Draft {
  private written: Body | undefined;
  private offered: Promise<Body> | undefined;
  private aside: { body: Body; start: number } | undefined;

  constructor(
    private readonly space: SessionSpace,
    private readonly policy: BodyPolicy,
    private readonly deliver: (body: Body | undefined) => void | Promise<void>,
  ) {}

  async write(bytes: Uint8Array): Promise<void> {
    const { tier, overflow } = this.policy;
    this.written ??= new Body(this.space, tier);
    const body = this.written;
    if (overflow && body.tier !== overflow && body.size + bytes.length > SMALL_BYTES) {
      if (overflow === "disk") await body.moveTo("disk");
      else body.dispose();
    }
    await body.append(bytes);
  }

  async asFile(): Promise<string> {
    this.offered ??= Body.offerFile(this.space, this.policy.tier);
    return (await this.offered).asFile();
  }

  async commit(check: () => void): Promise<void> {
    if (this.offered) await this.takeOffered(await this.offered);
    await this.written?.finish();
    check();
    const isEmpty = this.written?.size === 0;
    if (isEmpty) this.written?.dispose();
    await this.deliver(isEmpty ? undefined : this.written);
    this.written = undefined;
  }

  async abort(): Promise<void> {
    this.written?.dispose();
    // If the file could not be made, `asFile` has said so.
    (await this.offered?.catch(() => undefined))?.dispose();
  }

  writtenAside(): AsyncIterable<Uint8Array> | undefined {
    return this.aside?.body.stream(this.aside.start);
  }

  private async takeOffered(file: Body): Promise<void> {
    await file.adoptFile();
    const start = this.written?.size ?? 0;
    if (this.written || file.size === 0) {
      for await (const chunk of file.stream()) await this.written?.append(chunk);
      file.dispose();
    } else {
      this.written = file;
    }
    this.offered = undefined;
    this.aside = this.written && { body: this.written, start };
  }
}

/** One Body with the bytes of all, which are used up by it. */
export async function joinBodies(space: SessionSpace, parts: Body[], tier: Tier): Promise<Body> {
  if (parts.length === 1) return parts[0];
  const whole = new Body(space, tier);
  try {
    for (const part of parts) {
      for await (const chunk of part.stream()) await whole.append(chunk);
      part.dispose();
    }
    await whole.finish();
    return whole;
  } catch (error) {
    for (const body of [whole, ...parts]) body.dispose();
    throw error;
  }
}

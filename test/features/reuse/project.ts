import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { SessionState } from "@freshet/api/session";
import type { SubmitOptions } from "@freshet/client/client";
import { expect } from "vitest";
import { scratchDir } from "../../support/scratch.ts";
import { bash, type Spec } from "../../support/specs.ts";
import type { Stack } from "../../support/stack.ts";

export interface Rerun {
  id: string;
  /** The commands that have run, as they themselves have noted, sorted and with blanks between. */
  ran: string;
  /** The apps that the record says were not reused, and why. */
  why: Record<string, string | undefined>;
  text(oid: string): Promise<string>;
}

/** A user's folder. Its path is in every command, so tests that share a stack never share results. */
export class Project {
  readonly dir = scratchDir();

  constructor(private readonly stack: Stack) {}

  path(name: string): string {
    return join(this.dir, name);
  }

  write(name: string, content: string): string {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  step(name: string, command: string, inputs: string[], outputs: string[], keys: Spec = {}): Spec {
    return bash(name, `echo ${name} >> ${this.path("ran")}; ${command}`, { inputs, outputs, ...keys });
  }

  async run(graph: Spec[], options: SubmitOptions = {}, state = SessionState.FINISHED): Promise<Rerun> {
    this.write("ran", "");
    const { session, text } = await this.stack.run(graph, options);
    const drops = await this.stack.client.drops(session.id);
    expect(session.state, [session.error, ...drops.map(({ error }) => error)].join(" ")).toBe(state);
    const run = drops.filter(({ attempts }) => attempts.length > 0 && !attempts.at(-1)?.reusedFrom);
    return {
      id: session.id,
      ran: this.read("ran").split("\n").filter(Boolean).sort().join(" "),
      why: Object.fromEntries(run.map(({ name, attempts }) => [name, attempts.at(-1)?.whyRun])),
      text,
    };
  }

  reuse(graph: Spec[], options: SubmitOptions = {}): Promise<Rerun> {
    return this.run(graph, { reuse: true, ...options });
  }

  async locationOf({ id }: Rerun, oid: string): Promise<string> {
    return (await this.stack.client.drop(id, oid)).content?.location as string;
  }

  async remove(run: Rerun, oid: string): Promise<void> {
    rmSync(await this.locationOf(run, oid), { recursive: true });
  }
}

import { renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { preciseNow } from "@freshet/components/timer";
import { fileChunks } from "@freshet/content/file-chunks";
import { fileStamp } from "@freshet/content/file-stamps";
import { rawPath } from "@freshet/content/tree";
import type { DropIndex, SharePosition } from "@freshet/graph/drop-numbers";
import { isFinal } from "@freshet/graph/states";
import { degree, neighbours } from "@freshet/graph/topology";
import { remove } from "../data/bytes/disk.ts";
import { replaceFile } from "../data/bytes/replace-file.ts";
import type { DataDrop, PendingOutput } from "../data/data-plane.ts";
import { copyTree } from "../data/files/copy-tree.ts";
import { diskOf, withDisk } from "../data/files/stamps.ts";
import { isPathBased } from "../data/storage-backend.ts";
import { Attempt, type AttemptDependencies } from "../session/attempt.ts";
import { plainReason } from "../session/reasons.ts";
import type { Share } from "../session/share.ts";
import type { Settled } from "../session/work-in-progress.ts";
import type { Copy } from "./kept-data.ts";
import type { Reusable, Way } from "./verdicts.ts";
import { plannedPath } from "./work.ts";

const NO_PORTS = { port: "", dropPort: "" };

/**
 * An attempt in which nothing runs: its outputs get the content of an earlier one's, which has been checked and copied
 * already. An output is written like any other where that takes a path with a name, memory or another host.
 */
export class TakeOver extends Attempt {
  /** By drop. They count once the attempt has succeeded. */
  readonly settled = new Map<DropIndex, Settled>();

  constructor(
    share: Share,
    drop: SharePosition,
    deps: AttemptDependencies,
    private readonly reusable: Reusable,
  ) {
    super(share, drop, deps);
  }

  override async execute(): Promise<void> {
    const { share } = this;
    const { result, ways, code } = this.reusable;
    const untaken: number[] = [];
    const written: [DataDrop, Copy | undefined][] = [];
    try {
      for (const [at, output] of [...neighbours(share.topology.downstream, this.drop)].entries()) {
        const [way, drop] = [ways[at], share.dataDrop(output)];
        if (way.kind === "untaken") untaken.push(drop.index);
        else if (!isFinal(share.table.states[output]) && !this.settle(output, drop, way))
          written.push([drop, way.kind === "copied" ? way.copy : undefined]);
      }
      if (written.length > 0) await this.write(written);
      const work = { code, changedInputs: [], reusedFrom: result.origin };
      this.detail = { command: result.command, untaken, takenOver: true, work };
    } catch (error) {
      this.settled.clear();
      this.detail = { error: `its earlier result could not be taken over: ${plainReason(error)}` };
    }
    this.endedAt = preciseNow();
  }

  /** Gives false if the output has to be written and sealed. */
  private settle(output: SharePosition, drop: DataDrop, way: Way): boolean {
    const { size, checksum, hash, location: stored } = way.kept;
    if (drop.home !== undefined || degree(this.share.topology.upstream, output) > 1) return way.kind === "stored";
    const location = isPathBased(drop) ? plannedPath(drop, { session: this.session, dir: this.sessionDir }) : "";
    const settled = (rest: Partial<Settled>): true => {
      this.settled.set(drop.index, { size, checksum, location, hash: hash || undefined, ...rest });
      return true;
    };
    if (way.kind === "empty") return settled({});
    if (way.kind === "stored") return settled({ location: stored });
    if (way.kind === "gone") return settled({ isGone: true });
    // Sealing an instance's file also gives it the name that the instances have in common.
    if (way.kind === "inPlace")
      return (
        Boolean(drop.path?.commonPath) || settled({ stamp: withDisk(way.stamp, diskOf(this.deps.agent, location)) })
      );
    const copy = way.kind === "copied" ? way.copy : undefined;
    if (drop.path || !location || !copy || ("path" in copy && !statSync(copy.path).isFile())) return false;
    if (this.attempt > 1) rmSync(location, { recursive: true, force: true });
    if ("path" in copy) renameSync(copy.path, location);
    else writeFileSync(location, copy.bytes, { mode: copy.mode });
    return settled({ stamp: fileStamp(statSync(location, { bigint: true })) });
  }

  private async write(written: [DataDrop, Copy | undefined][]): Promise<void> {
    const { data } = this.deps;
    const files = data.filesOf([], written.map(([drop]) => drop).filter(isPathBased), this);
    const opened: PendingOutput[] = [];
    try {
      await files.begin();
      for (const [drop, copy] of written) {
        opened.push(data.output(drop, NO_PORTS, this, false));
        if (copy) await fill(opened[opened.length - 1], copy);
      }
      await files.beforeCommit(opened);
      for (const output of opened) await output.commit();
    } catch (error) {
      await Promise.allSettled(opened.map((output) => output.abort()));
      await files.end(() => false, true);
      throw error;
    }
    await files.end(() => true);
  }
}

async function fill(output: PendingOutput, copy: Copy): Promise<void> {
  if ("bytes" in copy) {
    const { bytes, mode } = copy;
    return output.path ? replaceFile(output.path, (into) => writeFile(into, bytes, { mode })) : output.write(bytes);
  }
  const move = (into: string): Promise<void> => copyTree(rawPath(copy.path), rawPath(into), "move");
  if (output.path === undefined) for await (const chunk of fileChunks(copy.path)) await output.write(chunk);
  else await (statSync(copy.path).isDirectory() ? move(output.path) : replaceFile(output.path, move));
  await remove(copy.path);
}

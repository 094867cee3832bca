import { closeSync, openSync } from "node:fs";
import { Socket } from "node:net";
import { LogPipe } from "./log-pipe.ts";
import { openPipe, openSocketPair } from "./posix.ts";

export type Source = "ignore" | "pipe" | { readonly file: string };
/** A `file` is handed to the process. A `log` is appended to by the agent, and made only if there is output. */
export type Sink = "ignore" | "pipe" | { readonly file: string; readonly append?: boolean } | { readonly log: string };

export interface StdioOptions {
  /** Each is "ignore" by default. */
  readonly stdin?: Source;
  readonly stdout?: Sink;
  readonly stderr?: Sink;
  /** How many two-way channels the process gets, as its descriptors 3, 4 and so on. At most 7. */
  readonly channels?: number;
}

/** Node holds the first ten descriptors itself, so none that is to be passed on gets overwritten on the way. */
const MAX_CHANNELS = 7;

/** The descriptors of a process that is about to start, and the agent's ends of them. */
export class Stdio {
  readonly childFds: number[] = [];
  /** By the child's descriptor. */
  readonly streams: (Socket | undefined)[] = [];
  readonly logs: (LogPipe | undefined)[] = [];
  private readonly devNull: number;

  constructor(devNull: number) {
    this.devNull = devNull;
  }

  open({ stdin = "ignore", stdout = "ignore", stderr = "ignore", channels = 0 }: StdioOptions): void {
    if (channels > MAX_CHANNELS) throw new RangeError(`a process can have at most ${MAX_CHANNELS} channels`);
    this.childFds.push(this.openSource(stdin));
    this.childFds.push(this.openSink(stdout));
    this.childFds.push(this.openSink(stderr));
    for (let count = 0; count < channels; count++) {
      const [ours, theirs] = openSocketPair();
      this.addStream(ours, true, true);
      this.childFds.push(theirs);
    }
  }

  closeChildEnds(): void {
    for (const fd of this.childFds) if (fd !== this.devNull) closeSync(fd);
  }

  /** For a process that did not start. */
  discard(): void {
    for (const stream of this.streams) stream?.destroy();
    for (const log of this.logs) log?.abandon();
  }

  private openSource(source: Source): number {
    if (source === "ignore") return this.devNull;
    if (source !== "pipe") return openSync(source.file, "r");
    const [theirs, ours] = openPipe();
    this.addStream(ours, false, true);
    return theirs;
  }

  private openSink(sink: Sink): number {
    if (sink === "ignore") return this.devNull;
    if (sink !== "pipe" && "file" in sink) return openSync(sink.file, sink.append ? "a" : "w");
    const [ours, theirs] = openPipe();
    if (sink === "pipe") this.addStream(ours, true, false);
    else this.logs[this.childFds.length] = new LogPipe(ours, sink.log);
    return theirs;
  }

  private addStream(fd: number, readable: boolean, writable: boolean): void {
    const stream = new Socket({ fd, readable, writable });
    // A process that dies breaks its pipes. Its exit reports that, and it must not bring the agent down.
    stream.on("error", () => stream.destroy());
    this.streams[this.childFds.length] = stream;
  }
}

import type { Readable } from "node:stream";
import { buffer, text } from "node:stream/consumers";
import type { Host } from "@freshet/components/host";
import type { LocalStore } from "@freshet/components/store";
import type { Params } from "@freshet/graph/graph";
import { readPydata } from "./pydata.ts";

const EVALUATE = "import pickle, sys; sys.stdout.buffer.write(pickle.dumps(eval(sys.argv[1], {}), 4))";
const EVALUATION_SECONDS = 60;

/** A store whose drops without producers hold their `pydata`. The instances of a node share the bytes. */
export function storeWithPydata(kind: LocalStore["kind"], host: Host): LocalStore {
  const contents = new WeakMap<Params, Promise<Uint8Array | undefined>>();
  async function make(params: Params): Promise<Uint8Array | undefined> {
    const pydata = readPydata(params);
    return pydata && "expression" in pydata ? evaluate(host, pydata.expression) : pydata?.bytes;
  }
  return {
    kind,
    initialContent({ params }): Promise<Uint8Array | undefined> {
      const content = contents.get(params) ?? make(params);
      contents.set(params, content);
      return content;
    },
  };
}

async function evaluate(host: Host, expression: string): Promise<Uint8Array> {
  const { Launcher } = await import("@freshet/processes/launcher");
  const { describeExit } = await import("@freshet/processes/exit");
  const signal = AbortSignal.timeout(EVALUATION_SECONDS * 1000);
  const argv = [host.settings.python, "-c", EVALUATE, expression];
  const child = host.shared(Launcher).start({ argv, cwd: process.cwd(), stdout: "pipe", stderr: "pipe", signal });
  const [pickle, complaint, exit] = await Promise.all([
    buffer(child.stdout as Readable),
    text(child.stderr as Readable),
    child.ended,
  ]);
  if (exit.code === 0) return pickle;
  const reason = signal.aborted ? `it took more than ${EVALUATION_SECONDS} s` : complaint.trim().split("\n").at(-1);
  throw new Error(`pydata cannot be evaluated: ${reason || `Python ${describeExit(exit)}`}`);
}

import { setMaxListeners } from "node:events";
import { crc32 } from "node:zlib";
import { inputError } from "@freshet/input/problems";
import { retry } from "@freshet/rpc/retry";
import { Patience } from "./patience.ts";
import { Setback } from "./setback.ts";
import { Turns } from "./turns.ts";

// Every transfer goes through `transfer` or `download`. An attempt starts, and so starts its timeouts, only in its turn.

/** Below the ten logins that OpenSSH takes at once by default, and the ten requests of NGAS's sample configuration. */
const USUAL_AT_ONCE = 8;
const USUAL_PATIENCE_SECONDS = 60;
const IDLE_READER_MS = 1000;

export interface Server {
  /** Transfers that give the same name share a limit. Errors show it, so it holds no password. */
  name: string;
  /** For a kind of server that is built for more than the usual number. */
  atOnce?: number;
}

const turnsByServer = new Map<string, Turns>();

function setting(name: string, usual: number, least: number): number {
  const text = process.env[name];
  if (!text) return usual;
  if (Number.isFinite(Number(text)) && Number(text) >= least) return Number(text);
  throw inputError(`${name} cannot be "${text}"`, `Set it to a number from ${least} up, or unset it.`);
}

/** The attempts of one transfer. */
class Attempts {
  readonly turns: Turns;
  private readonly signal: AbortSignal;
  private readonly patience = new Patience(1000 * setting("FRESHET_TRANSFER_PATIENCE", USUAL_PATIENCE_SECONDS, 0));
  private crowded = false;

  constructor({ name, atOnce = USUAL_AT_ONCE }: Server, signal: AbortSignal) {
    this.turns = turnsByServer.get(name) ?? new Turns(Math.floor(setting("FRESHET_TRANSFERS_PER_SERVER", atOnce, 1)));
    turnsByServer.set(name, this.turns);
    this.signal = signal;
    // Many transfers may share one signal, which Node would take for a leak.
    setMaxListeners(0, signal);
  }

  /** Call it before the turn is given back, so that the next in line meets the lower limit. */
  failed(error: unknown): void {
    this.crowded = error instanceof Setback && error.kind !== "faulty" && this.turns.narrow();
  }

  async repeat<T>(step: () => Promise<T>): Promise<T> {
    const { signal, patience, turns } = this;
    const pauseAfter = (error: unknown): number | undefined =>
      error instanceof Setback
        ? patience.pauseAfter(error, { crowded: this.crowded, served: turns.served })
        : undefined;
    try {
      return await retry(step, { signal, pauseAfter });
    } catch (error) {
      signal.throwIfAborted();
      if (!(error instanceof Setback)) throw error;
      const tried = patience.setbacks === 1 ? "once" : `${patience.setbacks} times`;
      const asked = error.retryAfterMs ? `; asked to come back in ${Math.ceil(error.retryAfterMs / 1000)} s` : "";
      throw new Error(`${error.message} (tried ${tried}${asked})`, { cause: error });
    }
  }
}

/** Calls `attempt` when the server has room, and again after a `Setback`. It must not wait for another transfer. */
export async function transfer<T>(server: Server, signal: AbortSignal, attempt: () => Promise<T>): Promise<T> {
  const attempts = new Attempts(server, signal);
  return attempts.repeat(async () => {
    await attempts.turns.take(signal);
    try {
      const result = await attempt();
      attempts.turns.widen();
      return result;
    } catch (error) {
      attempts.failed(error);
      throw error;
    } finally {
      attempts.turns.give();
    }
  });
}

/** Like `transfer`, for bytes that are passed on as they arrive. Each attempt gives them from the start. */
export async function* download(
  server: Server,
  signal: AbortSignal,
  attempt: () => AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const attempts = new Attempts(server, signal);
  const passedOn = { size: 0, checksum: 0 };
  let chunks: AsyncGenerator<Uint8Array> | undefined;
  function next(): Promise<IteratorResult<Uint8Array>> {
    chunks ??= inTurn(attempts, signal, () => beyond({ ...passedOn }, attempt(), server));
    return chunks.next().catch((error) => {
      chunks = undefined;
      throw error;
    });
  }
  try {
    for (let step = await attempts.repeat(next); !step.done; step = await attempts.repeat(next)) {
      passedOn.size += step.value.length;
      passedOn.checksum = crc32(step.value, passedOn.checksum);
      yield step.value;
    }
  } finally {
    await chunks?.return(undefined);
  }
}

/** A reader that stops reading lends its turn out. It may be waiting for another download from the same server. */
async function* inTurn(
  attempts: Attempts,
  signal: AbortSignal,
  open: () => AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const { turns } = attempts;
  await turns.take(signal);
  try {
    for await (const chunk of open()) {
      let lent = false;
      const idle = setTimeout(() => {
        lent = true;
        turns.give();
      }, IDLE_READER_MS);
      try {
        yield chunk;
      } finally {
        clearTimeout(idle);
        if (lent) turns.takeAtOnce();
      }
    }
    turns.widen();
  } catch (error) {
    attempts.failed(error);
    throw error;
  } finally {
    turns.give();
  }
}

/** What follows the bytes that the reader has already. They are compared, so that two versions are never spliced. */
async function* beyond(
  known: { size: number; checksum: number },
  chunks: AsyncIterable<Uint8Array>,
  { name }: Server,
): AsyncGenerator<Uint8Array> {
  let left = known.size;
  let checksum = 0;
  for await (const chunk of chunks) {
    const repeated = Math.min(left, chunk.length);
    if (repeated > 0) checksum = crc32(chunk.subarray(0, repeated), checksum);
    left -= repeated;
    if (repeated === chunk.length) continue;
    if (checksum !== known.checksum) break;
    yield chunk.subarray(repeated);
  }
  if (left > 0 || checksum !== known.checksum) {
    throw new Error(`a download from ${name} broke off, and the content was different when it was asked for again`);
  }
}

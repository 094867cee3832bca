import { randomUUID } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { pause, sharedController } from "@freshet/rpc/retry";
import { useEnvironment } from "@freshet/test/transfers";
import fc from "fast-check";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { Setback } from "./setback.ts";
import { download, type Server, transfer } from "./transfer.ts";

const { signal } = sharedController();
const newServer = (atOnce?: number): Server => ({ name: randomUUID(), atOnce });

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

async function inNoTime<T>(work: Promise<T>): Promise<T> {
  await Promise.allSettled([work, vi.runAllTimersAsync()]);
  return work;
}

/** Runs transfers of an hour each, on a server that has room for only some. */
async function crowd(count: number, room: number, refusal: Setback): Promise<{ most: number; refused: number }> {
  const server = newServer();
  const seen = { most: 0, refused: 0 };
  let inside = 0;
  async function attempt(): Promise<void> {
    if (inside === room) {
      seen.refused++;
      throw refusal;
    }
    seen.most = Math.max(seen.most, ++inside);
    await pause(3_600_000);
    inside--;
  }
  await inNoTime(Promise.all(Array.from({ length: count }, () => transfer(server, signal, attempt))));
  return seen;
}

it("keeps to eight at once, or to what the operator has set", async () => {
  const full = new Setback("busy", "full");
  expect(await crowd(100, 10, full)).toEqual({ most: 8, refused: 0 });
  useEnvironment({ FRESHET_TRANSFERS_PER_SERVER: "3" });
  expect(await crowd(100, 10, full)).toEqual({ most: 3, refused: 0 });
  useEnvironment({ FRESHET_TRANSFERS_PER_SERVER: "0" });
  await expect(crowd(1, 10, full)).rejects.toThrow('FRESHET_TRANSFERS_PER_SERVER cannot be "0"');
});

it.each(["busy", "dropped"] as const)("gets everything through a smaller server that is %s for hours", async (kind) => {
  for (const room of [1, 2, 5]) expect((await crowd(100, room, new Setback(kind, "full"))).most).toBe(room);
});

it("repeats only setbacks, and says how often it tried", async () => {
  const attempt = vi.fn().mockRejectedValueOnce(new Setback("faulty", "")).mockRejectedValue(new Error("forbidden"));
  await expect(inNoTime(transfer(newServer(), signal, attempt))).rejects.toThrow(/^forbidden$/);
  expect(attempt).toHaveBeenCalledTimes(2);
  attempt.mockRejectedValue(new Setback("dropped", "gone"));
  await expect(inNoTime(transfer(newServer(), signal, attempt))).rejects.toThrow("gone (tried 5 times)");
});

it("lets a cancelled transfer leave the queue, and holds up no other server", async () => {
  const server = newServer(1);
  const first = transfer(server, signal, () => pause(1000));
  const [cancel, attempt] = [new AbortController(), vi.fn()];
  const second = transfer(server, cancel.signal, attempt);
  const third = transfer(server, signal, async () => "third");
  cancel.abort();
  await expect(second).rejects.toThrow("aborted");
  expect(await transfer(newServer(1), signal, async () => "elsewhere")).toBe("elsewhere");
  expect(await inNoTime(Promise.all([first, third]))).toEqual([undefined, "third"]);
  expect(attempt).not.toHaveBeenCalled();
});

/** Each attempt gives the next of `attempts`, and all but the last then break off. */
function downloadOf(attempts: string[][], server = newServer()): AsyncGenerator<Uint8Array> {
  return download(server, signal, async function* () {
    for (const text of attempts.shift() ?? []) yield Buffer.from(text);
    if (attempts.length > 0) throw new Setback("dropped", "cut");
  });
}

it("passes each byte on once, wherever a download breaks and however it is chunked", async () => {
  const content = "abcdefghijklmnopqrstuvwxyz";
  const chunked = (ends: number[]): string[] =>
    ends.toSorted((a, b) => a - b).map((end, index, all) => content.slice(all[index - 1] ?? 0, end));
  const ends = fc.array(fc.nat(content.length), { maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(fc.array(ends, { maxLength: 4 }), ends, async (broken, last) => {
      const attempts = [...broken, [...last, content.length]].map(chunked);
      expect(String(await inNoTime(buffer(downloadOf(attempts))))).toBe(content);
    }),
    { numRuns: 40 },
  );
});

it.each(["new version", "new", "ol", ""])("does not splice the start of one version to %j", async (second) => {
  await expect(inNoTime(buffer(downloadOf([["old"], [second]])))).rejects.toThrow("content was different");
});

it("serves a reader that opens more downloads than there are turns, or forgets one", async () => {
  const server = newServer(2);
  const readers = Array.from({ length: 5 }, () => downloadOf([["a", "b"]], server));
  const firsts = await inNoTime(Promise.all(readers.map((reader) => reader.next())));
  const rests = await inNoTime(Promise.all(readers.slice(2).map((reader) => buffer(reader))));
  expect([firsts.map(({ value }) => value).join(""), rests.join("")]).toEqual(["aaaaa", "bbb"]);
});

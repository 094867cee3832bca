import { Readable } from "node:stream";
import { runApp } from "@freshet/test/app-context";
import { componentNamed } from "@freshet/test/component-checks";
import { scratchDir } from "@freshet/test/scratch";
import { expect, it } from "vitest";
import { NETWORK_APPS } from "./components.ts";

const crc = componentNamed(NETWORK_APPS, "CRCApp");
const crcStream = componentNamed(NETWORK_APPS, "CRCStreamApp");
const ascending = Buffer.from(Array.from({ length: 32 }, (_, index) => index));

// The algorithm's check value, and the examples of RFC 3720, B.4.
it.each([
  [Buffer.from("123456789"), 0xe3069283],
  [Buffer.alloc(32), 0x8a9136aa],
  [Buffer.alloc(32, 0xff), 0x62a8ab43],
  [ascending, 0x46dd794e],
  [Buffer.from(ascending).reverse(), 0x113fdb5c],
  [Buffer.alloc(0), 0],
])("gives the published CRC32C, whole and a byte at a time (%#)", async (bytes, expected) => {
  const chunks = Readable.from([...bytes].map((byte) => Buffer.of(byte)));
  expect((await runApp(crc, { inputs: [bytes] })).text()).toBe(String(expected));
  expect((await runApp(crcStream, { streamingInputs: [chunks] })).text()).toBe(String(expected));
});

it("gives the same for one huge chunk as for many", async () => {
  const bytes = Buffer.alloc(9_000_001, "freshet");
  const whole = await runApp(crcStream, { streamingInputs: [Readable.from([bytes])] });
  expect(whole.text()).toBe((await runApp(crc, { inputs: [bytes] })).text());
});

it("refuses links that leave it unclear what to sum", async () => {
  await expect(runApp(crc, { inputs: ["a", "b"] })).rejects.toThrow("takes one input, but it has 2");
  await expect(runApp(crc, { inputs: [{ path: scratchDir() }] })).rejects.toThrow("is a directory");
  await expect(runApp(crc, { inputs: ["a"], outputs: [] })).rejects.toThrow("has no output");
});

it("fails with its producer, and stops when cancelled", async () => {
  async function* broken(): AsyncGenerator<Buffer> {
    yield Buffer.from("1234");
    throw new Error("the producer failed");
  }
  await expect(runApp(crcStream, { streamingInputs: [broken()] })).rejects.toThrow("the producer failed");
  await expect(runApp(crc, { inputs: ["a"], signal: AbortSignal.abort() })).rejects.toThrow("aborted");
});

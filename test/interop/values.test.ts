import { execFileSync } from "node:child_process";
import { peerProgram } from "@freshet/test/peers";
import { decodeNpy, encodeNpy, isNpy } from "@freshet/values/npy";
import { decodePickle, encodePickle } from "@freshet/values/pickle";
import { textOf } from "@freshet/values/repr";
import { expect, it } from "vitest";

const PYTHON = peerProgram("python");

function peer(step: string, input?: string): string {
  return execFileSync(PYTHON as string, [`${import.meta.dirname}/numpy_values.py`, step], { input, encoding: "utf8" });
}

function rewritten(bytes: Buffer): Uint8Array {
  if (isNpy(bytes)) return encodeNpy(decodeNpy(bytes));
  const decoded = decodePickle(bytes);
  if (decoded.kind !== "value") throw new Error(`${decoded.reason}: ${JSON.stringify(bytes.toString("latin1"))}`);
  return encodePickle(decoded.value);
}

it.skipIf(!PYTHON)("reads what Python and numpy write in every protocol, and writes it back the same", () => {
  const written: string[] = JSON.parse(peer("write"));
  const returned = written.map((hex) => Buffer.from(rewritten(Buffer.from(hex, "hex"))).toString("hex"));
  expect(Number(peer("check", JSON.stringify(returned)))).toBe(written.length);
});

it.skipIf(!PYTHON)("prints values as Python and numpy do", () => {
  const args = [`${import.meta.dirname}/printed_values.py`, process.env.FRESHET_TEST_SEED ?? "1"];
  const printed: string[][] = JSON.parse(
    execFileSync(PYTHON as string, args, { encoding: "utf8", maxBuffer: 2 ** 28 }),
  );
  for (const [hex, text] of printed) {
    const decoded = decodePickle(Buffer.from(hex, "hex"));
    expect.soft(decoded.kind === "value" ? textOf(decoded.value) : decoded.reason).toBe(text);
  }
});

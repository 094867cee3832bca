import { OpaquePickle } from "./pickle-globals.ts";
import { Op } from "./pickle-opcodes.ts";
import { PickleReader } from "./pickle-reader.ts";
import { PickleWriter } from "./pickle-writer.ts";
import { type Value, ValueError } from "./value.ts";

export type Decoded =
  | { kind: "value"; value: Value }
  /** A pickle that only Python can load. `reason` completes "it holds ...". */
  | { kind: "opaque"; reason: string }
  /** Not a pickle, or a damaged one. */
  | { kind: "invalid"; reason: string };

/** What Python's `pickle.dumps` writes with protocol 4. Arrays load with numpy 1 and 2. */
export function encodePickle(value: Value): Uint8Array {
  return new PickleWriter().dump(value);
}

/** Reads a pickle of any protocol, and executes nothing. Bytes and arrays in the value share the given memory. */
export function decodePickle(bytes: Uint8Array): Decoded {
  try {
    return { kind: "value", value: new PickleReader(bytes).load() };
  } catch (error) {
    if (error instanceof OpaquePickle) {
      const plausible = bytes[0] === Op.PROTO || bytes.at(-1) === Op.STOP;
      return plausible ? { kind: "opaque", reason: error.message } : { kind: "invalid", reason: "it is not a pickle" };
    }
    if (error instanceof ValueError) return { kind: "invalid", reason: error.message };
    throw error;
  }
}

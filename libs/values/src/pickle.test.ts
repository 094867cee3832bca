import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeNpy, encodeNpy } from "./npy.ts";
import { decodePickle, encodePickle } from "./pickle.ts";
import { reprOf } from "./repr.ts";
import { asArray, rowOf } from "./shaping.ts";
import { Complex, Tuple, type Value, ValueError } from "./value.ts";

const { value: values } = fc.letrec<{ value: Value }>((tie) => ({
  value: fc.oneof(
    { depthSize: "small" },
    fc.oneof(fc.constant(null), fc.boolean(), fc.bigInt(), fc.integer().map(BigInt), fc.double()),
    fc.string({ unit: "grapheme" }),
    fc.uint8Array({ maxLength: 400, size: "max" }).map((bytes) => Buffer.from(bytes)),
    fc.double().map((real) => new Complex(real, 1)),
    fc.array(tie("value")),
    fc.array(tie("value")).map((items) => new Tuple(items)),
    fc.array(fc.tuple(fc.string(), tie("value"))).map((entries) => new Map<Value, Value>(entries)),
    fc.array(fc.bigInt()).map((items) => new Set<Value>(items)),
  ),
}));

function damaged(bytes: Uint8Array): fc.Arbitrary<Uint8Array> {
  const changes = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  return fc.tuple(changes, fc.option(fc.nat(bytes.length), { nil: undefined, freq: 2 })).map(([edits, end]) => {
    const copy = Uint8Array.from(bytes);
    for (const [at, byte] of edits) copy[at] = byte;
    return copy.subarray(0, end);
  });
}

describe("pickles", () => {
  it("read back as they were written", () => {
    fc.assert(
      fc.property(values, (value) => {
        expect(decodePickle(encodePickle(value))).toEqual({ kind: "value", value });
      }),
    );
  });

  it("keep a list that holds itself", () => {
    const list: Value[] = [];
    list.push(list);
    const { value } = decodePickle(encodePickle(list)) as { value: Value[] };
    expect(value[0]).toBe(value);
  });

  it("are opaque if they call anything", () => {
    expect(decodePickle(Buffer.from("cmath\nsqrt\n(F4.0\ntR."))).toEqual({
      kind: "opaque",
      reason: "a Python object (math.sqrt)",
    });
  });

  it.each(["", "Hello", "count\nrows\n", "N.B. see below", "1.5", "(a)."])("are told from the text %j", (text) => {
    expect(decodePickle(Buffer.from(text)).kind).toBe("invalid");
  });

  it("never throw, however they are damaged", () => {
    const array = asArray([["a", "b"]]);
    const sample = encodePickle([array, rowOf(asArray([1.5]), 0), asArray([null]), new Map([[1n, new Complex(1, 2)]])]);
    fc.assert(
      fc.property(fc.oneof(damaged(sample), fc.uint8Array()), (bytes) => {
        expect(["value", "opaque", "invalid"]).toContain(decodePickle(bytes).kind);
      }),
      { numRuns: 3000 },
    );
  });
});

it("a damaged .npy file is read or clearly refused", () => {
  fc.assert(
    fc.property(damaged(encodeNpy(asArray([[1n, 2n]]))), (bytes) => {
      try {
        reprOf(decodeNpy(bytes));
      } catch (error) {
        expect(error).toBeInstanceOf(ValueError);
      }
    }),
    { numRuns: 3000 },
  );
});

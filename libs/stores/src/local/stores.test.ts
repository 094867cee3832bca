import type { StoreComponent } from "@freshet/components/component";
import type { Json, Params } from "@freshet/graph/graph";
import { startRig } from "@freshet/test/data-rigs";
import { decodePickle } from "@freshet/values/pickle";
import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { LOCAL_STORES } from "./components.ts";
import { readPydata } from "./pydata.ts";

const typed = (type: string, value: Json): Params => ({ fields: [{ name: "pydata", type, value }] });

async function initial(params: Params, kind = "InMemoryDROP"): Promise<Buffer> {
  const rig = startRig();
  const drop = await rig.add(kind, params, { producers: [] });
  await rig.seal(drop);
  return rig.read(drop);
}

it.each<[Params, unknown]>([
  [typed("Float", 5), 5],
  [typed("Integer", "12345678901234567890"), 12345678901234567890n],
  [typed("Boolean", "False"), false],
  [
    typed("Json", '{"2": 1.0, "1": [1, "n2\\" 3"]}'),
    new Map<string, unknown>([
      ["2", 1],
      ["1", [1n, 'n2" 3']],
    ]),
  ],
  [typed("Object", "gARLBy4="), 7n],
  [typed("Eval", "[x * 2 for x in range(2)]"), [0n, 2n]],
  [{ pydata: 3 }, 3n],
  [{ pydata: "gARLBy4=" }, 7n],
])("pydata %j is pickled", async (params, value) => {
  expect(decodePickle(await initial(params))).toEqual({ kind: "value", value });
});

it("text is kept as it is, in memory and in a file", async () => {
  expect(String(await initial(typed("String", "héllo")))).toBe("héllo");
  expect(String(await initial(typed("String", "None")))).toBe("");
  expect(String(await initial({ pydata: "text" }, "FileDROP"))).toBe("text");
});

it("pydata that cannot be used fails the drop with the reason", async () => {
  await expect(initial(typed("Object", "not base64!"))).rejects.toThrow("is not a pickle in base64");
  await expect(initial(typed("Eval", "1 / 0"))).rejects.toThrow("ZeroDivisionError");
});

it("any pydata gives bytes or a plain refusal", () => {
  const types = fc.constantFrom("String", "Integer", "Float", "Boolean", "Json", "Object", "raw", "list");
  fc.assert(
    fc.property(types, fc.oneof(fc.jsonValue(), fc.json(), fc.string(), fc.base64String()), (type, value) => {
      let outcome: unknown;
      try {
        outcome = readPydata(typed(type, value as Json));
      } catch (error) {
        expect(String(error)).toContain("pydata has the type");
      }
      expect(outcome ?? { bytes: Buffer.alloc(0) }).toEqual({ bytes: expect.any(Uint8Array) });
    }),
    { numRuns: 500 },
  );
});

it.each([
  ["YANDA", "Cimager.niter=5"],
  ["json", '{"Cimager.niter":{"value":5,"description":"","type":"Integer","default":""}}'],
  ["other", '"Cimager.niter":\n  value: 5\n  description: ""\n  type: "Integer"\n  default: ""\n'],
])("a parameter set is written as %s", async (mode, expected) => {
  const applicationArgs = { "Cimager.niter": { value: 5, type: "Integer" } };
  expect(String(await initial({ mode, applicationArgs }, "ParameterSetDROP"))).toBe(expected);
});

it("a path with an unset variable is refused before the run", async () => {
  const file = LOCAL_STORES.find(({ aliases }) => aliases?.includes("dlg.drop.FileDROP")) as StoreComponent;
  const values = { filepath: "$DLG_ROOT/$FRESHET_NO_SUCH_VARIABLE" };
  const faults = await file.check?.({ values, params: {}, dropclass: file.dropclass }, startRig().host);
  expect(faults?.map(({ message }) => message)).toEqual([
    expect.stringContaining("uses $FRESHET_NO_SUCH_VARIABLE, which"),
  ]);
});

it("evaluates pydata as it runs a command: without the stack's secrets, and with Python's last word on a failure", async () => {
  vi.stubEnv("FRESHET_TOKEN", "secret");
  onTestFinished(() => void vi.unstubAllEnvs());
  const token = await initial(typed("Eval", "__import__('os').environ.get('FRESHET_TOKEN', 'unset')"));
  expect(decodePickle(token)).toEqual({ kind: "value", value: "unset" });
  await expect(initial(typed("Eval", "1 / 0"))).rejects.toThrow("pydata cannot be evaluated: ZeroDivisionError");
});

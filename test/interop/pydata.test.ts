import { execFileSync } from "node:child_process";
import { readPydata } from "@freshet/stores/local/pydata";
import { expect, it } from "vitest";
import { peerProgram } from "../support/peers.ts";
import { scratchDir } from "../support/scratch.ts";

const python = peerProgram("python");

const COMPARE = `
import json, pickle, sys
from dlg.data.drops.memory import InMemoryDROP
def shown(data):
    return repr(pickle.loads(data)) if data[:1] == b"\\x80" else data.decode()
pairs = []
for field, ours in json.load(sys.stdin):
    theirs = InMemoryDROP("a", "a", fields=[field]).buf.getvalue()
    pairs.append([shown(bytes.fromhex(ours)), shown(theirs.encode() if isinstance(theirs, str) else theirs)])
print(json.dumps(pairs))
`;

it.skipIf(!python)("pydata of every type holds what it does in DALiuGE", () => {
  const values = {
    String: ["héllo", "11", "", "None"],
    Integer: [11, "12", " -3 ", 2.9, "1.5", "None"],
    Float: [5, "1e-3", "-inf", "x"],
    Boolean: [true, false, "True"],
    Json: ['{"b": 0.0, "1": [1, 1e3, null, NaN, 123456789012345678901234]}', "{broken", '"text"', "01"],
    Object: ["gARLBy4=", "None", "", null],
    Select: ["a"],
  };
  const cases = Object.entries(values).flatMap(([type, each]) =>
    each.map((value) => {
      const field = { name: "pydata", type, value };
      const pydata = readPydata({ fields: [field] }) as { bytes: Uint8Array } | undefined;
      return [field, Buffer.from(pydata?.bytes ?? []).toString("hex")];
    }),
  );
  const env = { ...process.env, DLG_ROOT: scratchDir() };
  const printed = execFileSync(python as string, ["-c", COMPARE], { input: JSON.stringify(cases), env, stdio: "pipe" });
  const pairs: string[][] = JSON.parse(printed.toString());
  expect(pairs).toHaveLength(cases.length);
  expect(pairs.map(([ours]) => ours)).toEqual(pairs.map(([, theirs]) => theirs));
});

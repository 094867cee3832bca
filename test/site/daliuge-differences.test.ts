import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Json } from "@freshet/graph/graph";
import { type AppCase, caseSpecs, pickled, text } from "@freshet/test/app-cases";
import { onBothEngines } from "@freshet/test/both-engines";
import { peerProgram } from "@freshet/test/peers";
import { scratchDir } from "@freshet/test/scratch";
import { app, bash, CLASSES, data, file, type Spec } from "@freshet/test/specs";
import { encodeNpy } from "@freshet/values/npy";
import { encodePickle } from "@freshet/values/pickle";
import { asArray } from "@freshet/values/shaping";
import { fromJson } from "@freshet/values/value";
import fc from "fast-check";
import { expect, it } from "vitest";

// What is left out of the generators is listed under "Differences from DALiuGE 6.6" in docs/functions.md.

const PYTHON = peerProgram("python") as string;
const CASES_OF_EACH_KIND = 50;

const word = fc.stringMatching(/^[a-z]{1,3}[._-][a-z0-9]{1,3}$/);
const float = fc.constantFrom(0.5, -2.25, 1e-7, 1.5e22, 1234.5678);
const count = fc.integer({ min: 1, max: 10_000 });
const plain: fc.Arbitrary<Json> = fc.oneof(
  word,
  float,
  count,
  fc.constant(true),
  fc.array(fc.oneof(count, float, word), { minLength: 1, maxLength: 3 }),
  fc.record({ key: count }),
);
const array = fc.array(fc.oneof(count, float), { minLength: 1, maxLength: 4 }).map((all) => asArray(fromJson(all)));

const field: fc.Arbitrary<Spec> = fc.oneof(
  word.map((value) => ({ type: "String", value })),
  count.map((value) => ({ type: "Integer", value })),
  float.map((value) => ({ type: "Float", value })),
  fc.constant({ type: "Boolean", value: true }),
  fc.array(count, { minLength: 1, maxLength: 3 }).map((all) => ({ type: "Object", value: all })),
);

interface Port {
  encoding: string;
  content: Uint8Array;
}

const port: fc.Arbitrary<Port> = fc.oneof(
  fc.record({ encoding: fc.constantFrom("pickle", "dill"), content: plain.map(pickled) }),
  fc.record({ encoding: fc.constant("npy"), content: array.map(encodeNpy) }),
  fc.record({ encoding: fc.constant("pickle"), content: array.map((each) => encodePickle(each)) }),
  fc.record({ encoding: fc.constant("eval"), content: count.map((each) => text(`[${each}, 2]`)) }),
  fc.record({ encoding: fc.constant("path"), content: word.map(text) }),
);

/** An argument may have a value, a port, both or neither. */
function argumentsFrom(ports: fc.Arbitrary<Port>, fields: fc.Arbitrary<Spec | null>) {
  const one = fc.record({ field: fields, port: fc.option(ports, { freq: 2 }), positional: fc.boolean() });
  return fc.tuple(fc.array(one, { minLength: 1, maxLength: 4 }), fc.boolean()).map(([all, reversed]) => {
    const args: Record<string, Spec> = {};
    const inputs: [string, Uint8Array][] = [];
    for (const [at, { field, port, positional }] of all.entries()) {
      if (field || port)
        args[`p${at}`] = { ...field, positional, ...(port && { encoding: port.encoding, usage: "InputPort" }) };
      if (port) inputs.push([`p${at}`, port.content]);
    }
    return { names: all.map((_, at) => `p${at}`), args, inputs: reversed ? inputs.reverse() : inputs };
  });
}

const outputPorts = fc.array(fc.constantFrom("pickle", "dill", "utf-8", "eval"), { minLength: 1, maxLength: 2 });
const outputClass = fc.constantFrom(CLASSES.memory, CLASSES.file);

const functionCase = fc
  .tuple(argumentsFrom(port, fc.option(field)), fc.nat(4), outputPorts, outputClass)
  .map(([{ names, args, inputs }, required, encodings, outputClass]): AppCase => {
    const signature = names.map((name, at) => (at < required ? name : `${name}='default'`));
    const outputs = encodings.map((_, at) => `out${at}`);
    for (const [at, encoding] of encodings.entries()) args[outputs[at]] = { encoding, usage: "OutputPort" };
    const params = { func_name: "f", func_code: `def f(${signature}): return [${names}]` };
    return { dropclass: CLASSES.python, params, args, inputs, outputs, outputClass };
  });

const commandPort = port.filter(({ encoding }) => encoding !== "npy");
const commandCase = fc
  .tuple(argumentsFrom(commandPort, field), fc.boolean())
  .map(([{ names, args, inputs }, quoted]): AppCase => {
    const words = names.map((name) => (quoted ? `"{${name}}"` : `{${name}}`));
    return {
      dropclass: CLASSES.bash,
      // Without patterns, since DALiuGE's shell would match [1] against the files' names.
      params: { command: `set -f; printf '<%s>' ${words.join(" ")} > {out}` },
      args: { ...args, out: { encoding: "path", usage: "OutputPort" } },
      inputs,
      outputClass: CLASSES.file,
    };
  });

const classCase = fc
  .tuple(
    fc.record(
      {
        Integer: fc.oneof(count, count.map(String)),
        Float: fc.oneof(float, count, float.map(String)),
        String: fc.oneof(word, count),
        Boolean: fc.boolean(),
        List: fc.constantFrom<Json>([1, "a"], "[2, 3]", ""),
        Dict: fc.constantFrom<Json>({ a: 1 }, "{'b': 2}", ""),
      },
      { requiredKeys: [] },
    ),
    fc.boolean(),
    fc.array(fc.tuple(fc.constantFrom("left", "right"), word.map(text)), { maxLength: 3 }),
    outputClass,
  )
  .map(([values, asKeys, inputs, outputClass]): AppCase => {
    const args = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value } as Spec]));
    return { dropclass: "probes.Declared", inputs, outputClass, ...(asKeys ? { params: values as Spec } : { args }) };
  });

it.skipIf(!PYTHON)("gives what DALiuGE gives for generated functions, commands and classes", async () => {
  const cwd = scratchDir();
  const generated = [functionCase, commandCase, classCase].flatMap((kind) => fc.sample(kind, CASES_OF_EACH_KIND));
  const cases = Object.fromEntries(generated.map((one, at) => [`case${at}`, one]));
  const { ours, theirs } = await onBothEngines(caseSpecs(cases, cwd), PYTHON, cwd, ["--split-values"]);
  expect(Object.keys(theirs).length).toBeGreaterThanOrEqual(generated.length);
  expect(Object.values(ours)).not.toContain("ERROR");
  for (const oid of Object.keys(theirs)) {
    const { params, args } = cases[oid.split(".")[0]];
    expect.soft(ours[oid], JSON.stringify({ params, args })).toBe(theirs[oid]);
  }
});

it.skipIf(!PYTHON)("gives a class drops with every public member of DALiuGE's, and the same answers", async () => {
  const cwd = scratchDir();
  mkdirSync(join(cwd, "folder"));
  writeFileSync(join(cwd, "given.txt"), "given");
  const drops: Spec[] = [
    file("given", { filepath: join(cwd, "given.txt"), uid: "a_longer_uid", persist: true }),
    file("made", { filepath: join(cwd, "made.txt"), persist: false, lg_key: "key" }),
    data("held", CLASSES.memory, { expireAfterUse: true }),
    data("folder", "dlg.data.drops.directory.DirectoryDROP", { dirname: join(cwd, "folder") }),
    data("nothing", CLASSES.null),
  ];
  const specs = [
    ...drops,
    bash("maker", "echo made > {made}", { outputs: ["made"] }),
    app("greeter", "dlg.apps.simple.HelloWorldApp", { outputs: ["held"] }),
    ...drops.flatMap(({ oid, dropclass }) => [
      app(`walk-${oid}`, "probes.Walk", { model: dropclass, inputs: [oid], outputs: [`${oid}.0`] }),
      data(`${oid}.0`),
    ]),
  ];
  const { ours, theirs } = await onBothEngines(specs, PYTHON, cwd);
  for (const { oid } of drops) {
    const [mine, real] = [ours, theirs].map((outputs) => outputs[`${oid}.0`].split("\\n"));
    expect(real.length).toBeGreaterThan(70);
    expect
      .soft(
        mine.filter((line) => !real.includes(line)),
        `${oid}, which has ${real.filter((line) => !mine.includes(line))}`,
      )
      .toEqual([]);
    expect.soft(mine).toHaveLength(real.length);
  }
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Json } from "@freshet/graph/graph";
import { decodePickle, encodePickle } from "@freshet/values/pickle";
import { reprOf } from "@freshet/values/repr";
import { fromJson } from "@freshet/values/value";
import { expect } from "vitest";
import { type Run, type RunOptions, runGraph } from "./run.ts";
import { scratchDir } from "./scratch.ts";
import { app, CLASSES, data, file, type Spec } from "./specs.ts";

/** One app with its own drops. Many such cases share a run, which is what costs the time. */
export interface AppCase {
  dropclass: string;
  params?: Spec;
  /** Application arguments: what differs from a blank text field. */
  args?: Record<string, Spec>;
  /** Each input's port, and its bytes or the oid of another case's output. */
  inputs?: [port: string, content: Uint8Array | string][];
  /** Each output's port, which is its name too. The oids are `<case>.0`, `<case>.1` and so on. */
  outputs?: string[];
  outputClass?: string;
  /** What the outputs hold, as `shown` puts it. */
  gives?: string[];
  fails?: RegExp;
}

export function pickled(json: Json): Uint8Array {
  return encodePickle(fromJson(json));
}

export function text(content: string): Uint8Array {
  return Buffer.from(content);
}

export function caseSpecs(cases: Record<string, AppCase>, folder: string): Spec[] {
  return Object.entries(cases).flatMap(
    ([oid, { dropclass, params, args = {}, inputs = [], outputs = ["out"], outputClass }]) => {
      const files: Spec[] = [];
      const inputLinks = inputs.map(([port, content], index) => {
        const source = typeof content === "string" ? content : `${oid}.in${index}`;
        if (typeof content !== "string") {
          writeFileSync(join(folder, source), content);
          files.push(file(source, { name: `in${index}`, filepath: join(folder, source) }));
        }
        return port ? { [source]: port } : source;
      });
      const blank = {
        value: "",
        type: "String",
        usage: "NoPort",
        encoding: "pickle",
        positional: false,
        precious: false,
      };
      const applicationArgs = Object.fromEntries(
        Object.entries(args).map(([name, field]) => [name, { name, ...blank, ...field }]),
      );
      const outputLinks = outputs.map((port, index) => (port ? { [`${oid}.${index}`]: port } : `${oid}.${index}`));
      return [
        ...files,
        app(oid, dropclass, { ...params, applicationArgs, inputs: inputLinks, outputs: outputLinks }),
        ...outputs.map((port, index) =>
          data(`${oid}.${index}`, outputClass ?? CLASSES.memory, { name: port || "out" }),
        ),
      ];
    },
  );
}

/** A drop in short: a pickle as Python would print its value, anything else as text, or else its state. */
export function shown(run: Run, oid: string): string {
  if (run.states[oid] !== "COMPLETED") return run.states[oid];
  const decoded = decodePickle(run.bytes(oid));
  if (decoded.kind === "invalid") return `text ${run.text(oid)}`;
  return decoded.kind === "value" ? reprOf(decoded.value) : decoded.reason;
}

/** Runs the cases as one graph, and holds each to what it `gives` or how it `fails`. */
export async function runCases(cases: Record<string, AppCase>, options: RunOptions = {}): Promise<Run> {
  const cwd = options.cwd ?? scratchDir();
  const run = await runGraph(caseSpecs(cases, cwd), { ...options, cwd });
  for (const [name, { gives, fails }] of Object.entries(cases)) {
    const { status, error } = run.report.drops.find(({ oid }) => oid === name) ?? {};
    expect.soft(status, `${name}: ${error}`).toBe(fails ? "ERROR" : "COMPLETED");
    if (fails) expect.soft(error, name).toMatch(fails);
    if (gives)
      expect
        .soft(
          gives.map((_, index) => shown(run, `${name}.${index}`)),
          name,
        )
        .toEqual(gives);
  }
  return run;
}

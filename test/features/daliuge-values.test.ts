import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type AppCase, caseSpecs, pickled, runCases, text } from "@freshet/test/app-cases";
import { freshet } from "@freshet/test/cli";
import { systemProgram } from "@freshet/test/peers";
import { runGraph } from "@freshet/test/run";
import { scratchDir } from "@freshet/test/scratch";
import { app, bash, CLASSES, data, file, type Spec } from "@freshet/test/specs";
import { describe, expect, it } from "vitest";

type Rest = Omit<AppCase, "dropclass">;

const PYTHON = systemProgram("python3");

function python(code: string, rest: Rest = {}): AppCase {
  return { dropclass: CLASSES.python, ...rest, params: { func_code: code, ...rest.params } };
}

function command(line: string, rest: Rest = {}): AppCase {
  const args = { ...Object.fromEntries((rest.inputs ?? []).map(([port]) => [port, {}])), ...rest.args };
  return { dropclass: CLASSES.bash, ...rest, args, params: { command: `${line} > {out}`, ...rest.params } };
}

/** Base64 of the bytes that a Python expression gives. */
function base64Of(expression: string): string {
  const code = `import base64, marshal, pickle; print(base64.b64encode(${expression}).decode())`;
  return execFileSync(PYTHON as string, ["-c", code], { encoding: "utf8" }).trim();
}

describe.skipIf(!PYTHON)("values that graphs drawn for DALiuGE pass", () => {
  it("reach functions and commands as they are meant", async () => {
    const logs = "import logging\ndef f():\n  logging.getLogger('dlg.mine').info('chatty')";
    const { cwd, report } = await runCases({
      parsers: python("def f(x): return sum(x)", {
        args: { input_parser: { value: "eval" }, output_parser: { value: "eval" } },
        inputs: [["x", text("[4, 5]")]],
        gives: ["text 9"],
      }),
      pickledArguments: python("def f(a, b): return [a, b]", {
        args: { pickle: { value: true }, a: { value: base64Of("pickle.dumps({1: 2}, 0)") }, b: { value: "word" } },
        gives: ["[{1: 2}, 'word']"],
      }),
      marshalled: python(base64Of("marshal.dumps((lambda n: len([n]) + n).__code__)"), {
        args: { n: { value: 4 } },
        gives: ["5"],
      }),
      verbose: python(logs, { params: { log_level: "INFO" } }),
      quiet: python(logs, { inputs: [["after", "verbose.0"]] }),
      path: python("import pathlib\ndef f(): return pathlib.Path('/a/b')"),
      date: python("import datetime, decimal\ndef f(): return [datetime.date(2020, 1, 2), decimal.Decimal(1)]"),
      object: python("import argparse\ndef f(): return argparse.Namespace()"),
      array: { dropclass: "dlg.apps.simple.RandomArrayApp", params: { size: 2, low: 3, high: 4 } },
      printed: command('printf "%s|" "{a}" "{b}" "{c}"', {
        inputs: [
          ["a", "path.0"],
          ["b", "date.0"],
          ["c", "array.0"],
        ],
        gives: ["text /a/b|[datetime.date(2020, 1, 2), Decimal('1')]|[3 3]|"],
      }),
      notLoaded: command("echo {a}", { inputs: [["a", "object.0"]], fails: /a Python object \(argparse.Namespace\)/ }),
      nested: command('printf "%s|" {a} {loop} "{list}"', {
        args: {
          b: { value: 1e-7 },
          a: { value: "x{b}{c}" },
          loop: { value: "{loop}" },
          list: { value: ["a", true] },
          c: { value: "unused" },
        },
        inputs: [["c", pickled("y")]],
        gives: ["text x1e-07y|{loop}|['a', True]|"],
      }),
    });
    const logged = async (oid: string) => Object.values(await freshet(["logs", report.session, oid], { cwd })).join();
    expect(await logged("verbose")).toContain("INFO:dlg.mine:chatty");
    expect(await logged("quiet")).not.toContain("chatty");
  });

  it("keep the point of a whole float, a blank node's argument, and a drop's uid", async () => {
    const cwd = scratchDir();
    const applicationArgs = { gain: { value: "FLOAT" }, count: { value: 10 }, whole: { value: 2, type: "Float" } };
    const specs: Spec[] = [
      ...caseSpecs({ typed: python("def f(x): return repr(x)", { args: { x: { value: "FLOAT" } } }) }, cwd),
      data("blank", CLASSES.memory, { uid: "u1", pydata: { value: "None", type: "Object" } }),
      bash("show", "echo {gain} {whole} {count} $DLG_UID > %o[u3]; echo end >> {u3}", {
        uid: "u2",
        applicationArgs,
        inputs: [{ blank: "count" }],
        outputs: ["shown"],
      }),
      file("shown", { uid: "u3" }),
    ];
    writeFileSync(join(cwd, "graph.json"), JSON.stringify(specs).replaceAll('"FLOAT"', "2.0"));
    const run = await runGraph("graph.json", { cwd });
    expect(run.text("shown")).toBe("2.0 2 10 u2\nend\n");
    expect(run.text("typed.0")).toContain("2.0");
  });

  it("keep every digit of a large integer, and the points of floats in a list", async () => {
    const cwd = scratchDir();
    const args = { value: { value: "NUMBERS", type: "Object" } };
    const cases = {
      function: python("def f(value): return value", { args, params: { output_parser: "utf-8" } }),
      command: command('printf %s "{value}"', { args }),
    };
    const numbers = '{"value": 2.0, "ids": [4611686018427387905, 1e16, 3]}';
    writeFileSync(join(cwd, "graph.json"), JSON.stringify(caseSpecs(cases, cwd)).replaceAll('"NUMBERS"', numbers));
    const run = await runGraph("graph.json", { cwd });
    const printed = "{'value': 2.0, 'ids': [4611686018427387905, 1e+16, 3]}";
    expect([run.text("function.0"), run.text("command.0")]).toEqual([printed, printed]);
  });

  it("replace a file that an earlier run has left, or that is the function's own input", async () => {
    const cwd = scratchDir();
    const [result, updated] = ["result", "updated"].map((name) => join(cwd, name));
    const large = "0123456789".repeat(20_000);
    writeFileSync(result, "an earlier result");
    writeFileSync(updated, large);
    const raw = { input_parser: "raw", output_parser: "raw" };
    const run = await runGraph(
      [
        app("make", CLASSES.python, { ...raw, func_code: "def f(): return b'0123456789' * 20000", outputs: ["made"] }),
        file("made", { filepath: result }),
        file("before", { filepath: updated }),
        app("cut", CLASSES.python, {
          ...raw,
          func_code: "def f(x): return x[5:]",
          inputs: ["before"],
          outputs: ["after"],
        }),
        file("after", { filepath: updated }),
      ],
      { cwd },
    );
    expect(run.report.status).toBe("FINISHED");
    expect([readFileSync(result, "utf8") === large, readFileSync(updated, "utf8") === large.slice(5)]).toEqual([
      true,
      true,
    ]);
  });

  it("are split into words only on request, and are never run", async () => {
    const inputs: AppCase["inputs"] = [["job", pickled("a 'b c' $(touch ran) *")]];
    const words = "text <a><b c><$(touch><ran)><*>";
    const cases = (bare: string): Record<string, AppCase> => ({
      bare: command('printf "<%s>" {job}', { inputs, gives: [bare] }),
      own: command('printf "<%s>" {job}', { inputs, params: { split_values: true }, gives: [words] }),
      quoted: command('printf "<%s>" "{job}"', { inputs, gives: ["text <a 'b c' $(touch ran) *>"] }),
      assigned: command('x={job}; printf "%s" "$x"', {
        inputs: [["job", pickled("a false")]],
        gives: ["text a false"],
      }),
      broken: command("false {job}", { inputs, fails: /exited with code 1/ }),
    });
    const split = await runCases(cases(words), { args: ["--split-values"] });
    expect(split.stderr).not.toContain("holds blanks");
    const { cwd, stderr, report } = await runCases(cases("text <a 'b c' $(touch ran) *>"));
    expect(stderr.match(/App "(bare|own|quoted)".*--split-values/g)).toHaveLength(1);
    expect((await freshet(["explain", report.session, "broken"], { cwd })).stdout).toContain("--split-values");
  });
});

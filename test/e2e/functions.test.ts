import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type AppCase, caseSpecs, pickled, runCases, shown, text } from "@freshet/test/app-cases";
import { freshet, startFreshet } from "@freshet/test/cli";
import { peerProgram, systemProgram } from "@freshet/test/peers";
import { isRunning } from "@freshet/test/processes";
import { scratchDir } from "@freshet/test/scratch";
import { CLASSES } from "@freshet/test/specs";
import { describe, expect, it, vi } from "vitest";

type Rest = Omit<AppCase, "dropclass">;

const PYTHON = systemProgram("python3");
const WITH_NUMPY = peerProgram("python");
const WAYS = ["false", "true"];

function inline(dropclass: string): (code: string, rest?: Rest) => AppCase {
  return (code, rest = {}) => ({ dropclass, ...rest, params: { func_code: code, ...rest.params } });
}

const python = inline(CLASSES.python);
const branch = inline("dlg.apps.simple.Branch");
const js = inline("freshet.apps.JsFuncApp");
const jsBranch = inline("freshet.apps.JsBranch");

function named(name: string, rest: Rest = {}, dropclass: string = CLASSES.python): AppCase {
  return { dropclass, ...rest, params: { func_name: name } };
}

function encoded(encoding: string, usage = "InputPort"): Record<string, string> {
  return { encoding, usage };
}

function range(size: number): AppCase {
  return { dropclass: "dlg.apps.simple.RandomArrayApp", params: { size, low: 3, high: 4 } };
}

/** An interpreter that sees nothing but the standard library, whatever is installed. */
function barePython(cwd: string): string[] {
  writeFileSync(join(cwd, "python"), `#!/bin/sh\nexec "${PYTHON}" -S "$@"\n`, { mode: 0o755 });
  return ["--python", join(cwd, "python")];
}

const MODULE = `
import pickle
from dlg import droputils
from dlg.apps.app_base import BarrierAppDROP
from dlg.apps.branch import BranchAppDrop
from dlg.data.drops.file import FileDROP
from dlg.meta import dlg_int_param

class Counter:
    def __init__(self, start): self.count = start
    def add(self, amount): self.count += amount
    def total(self): return self.count

class Repeat(BarrierAppDROP):
    times = dlg_int_param("times", 1)
    def initialize(self, **kwargs):
        self.glue = self._popArg(kwargs, "glue", "")
        super().initialize(**kwargs)
    def run(self):
        assert isinstance(self.inputs[0], FileDROP) and self.inputs[0].path
        word = droputils.allDropContents(self._generateNamedPorts("inputs")["word"]).decode()
        self.outputs[0].write(self.glue.join([word] * self.times))

class IsLong(BranchAppDrop):
    def run(self): droputils.copyDropContents(self.inputs[0], self.outputs[0])
    def condition(self): return self.inputs[0].size > 3
`;

const CLASS_CASES: Record<string, AppCase> = {
  repeat: {
    dropclass: "mine.Repeat",
    params: { glue: "-" },
    args: { times: { value: "2" } },
    inputs: [["word", text("ab")]],
    gives: ["text ab-ab"],
  },
  repeatNothing: { dropclass: "mine.Repeat", fails: /IndexError.*mine\.py, line 20/ },
  isLong: {
    dropclass: "mine.IsLong",
    inputs: [["x", text("long")]],
    outputs: ["a", "b"],
    gives: ["text long", "SKIPPED"],
  },
};

describe.skipIf(!PYTHON)("Python with only its standard library", () => {
  it("runs functions, methods, branches and classes", async () => {
    const cwd = scratchDir();
    writeFileSync(join(cwd, "mine.py"), MODULE);
    const member = "dlg.apps.pyfunc.PyMemberApp";
    const identity = "def f(x): return x";
    await runCases(
      {
        ...CLASS_CASES,
        priority: python("def f(a, b=2, c=3, d=4, *, e=5): return [a, b, c, d, e]", {
          args: { a: { value: 10 }, b: { value: 20 }, c: { value: 0 }, e: { value: "[1, true]", type: "Json" } },
          inputs: [
            ["a", pickled("port")],
            ["event", text("\xff")],
          ],
          gives: ["['port', 20, 0, 4, [1, True]]"],
        }),
        catchAll: python("def f(a, /, *args, **kwargs): return [a, args, kwargs]", {
          args: {
            a: { value: 1 },
            p: { value: 2, positional: true },
            k: { usage: "InputPort" },
            out: { usage: "OutputPort" },
          },
          inputs: [["k", pickled(3)]],
          gives: ["[1, (2,), {'k': 3}]"],
        }),
        byOrder: python("def f(a, *rest): return a, rest", {
          inputs: [
            ["", pickled(1)],
            ["", pickled(2)],
          ],
          gives: ["(1, (2,))"],
        }),
        base64: python(Buffer.from("def f(): return 'decoded'").toString("base64"), { gives: ["'decoded'"] }),
        awaited: python("async def f(): return 1", { gives: ["1"] }),
        builtin: named("max", { args: { a: { value: 4 }, b: { value: 9 } }, gives: ["9"] }),
        several: named("dlg.apps.simple_functions.createMultiOut", {
          args: { a: encoded("pickle", "OutputPort"), b: encoded("utf-8", "OutputPort") },
          outputs: ["b", "a", "a"],
          gives: ["text 7", "1", "1"],
        }),
        encodings: python("def f(a, b, c, d, e): return [a, b, c, open(d).read(), e[:5]]", {
          args: {
            a: encoded("utf-8"),
            b: encoded("raw"),
            c: encoded("eval"),
            d: encoded("path"),
            e: encoded("dataurl"),
            out: encoded("eval", "OutputPort"),
          },
          inputs: [
            ["a", text("é")],
            ["b", text("b")],
            ["c", text("(1,)\n")],
            ["d", text("d")],
            ["e", text("")],
          ],
          gives: ["text ['é', b'b', (1,), 'd', 'file:']"],
        }),
        textAtPicklePort: python(identity, {
          inputs: [["x", text("Nothing special.")]],
          gives: ["'Nothing special.'"],
        }),
        writesFile: python("def f(to): open(to, 'w').write('mine')", {
          args: { to: encoded("path", "OutputPort") },
          outputs: ["to"],
          outputClass: CLASSES.file,
          gives: ["text mine"],
        }),
        fileName: python("def f(): return 'a.txt'"),
        namesFile: python("def f(to): open(to, 'w').write(to[-5:])", {
          args: { to: encoded("path", "InputOutput") },
          inputs: [["to", "fileName.0"]],
          outputs: ["to"],
          gives: ["text a.txt"],
        }),
        large: python("def f(): return b'x' * 3_000_000"),
        largeLength: python("def f(x): return len(x)", { inputs: [["x", "large.0"]], gives: ["3000000"] }),
        made: named("mine.Counter.__init__", { args: { start: { value: 5 } }, outputs: ["self"] }),
        added: named(
          "mine.Counter.add",
          { args: { amount: { value: 2 } }, inputs: [["self", "made.0"]], outputs: ["self"] },
          member,
        ),
        total: named("mine.Counter.total", { inputs: [["self", "added.0"]], gives: ["7"] }, member),
        noMember: named("mine.Counter.totl", { fails: /mine.Counter has nothing named totl/ }, member),
        ownClass: python("import dataclasses\n@dataclasses.dataclass\nclass P:\n  x: int\ndef f(): return P(4)", {
          params: { func_name: "f" },
        }),
        usesOwnClass: python("def f(p): return p.x", { inputs: [["p", "ownClass.0"]], gives: ["4"] }),
        array: range(2),
        arrayAsList: python("def f(x): return sum(x), x.shape", { inputs: [["x", "array.0"]], gives: ["(6, (2,))"] }),
        arrayArithmetic: python("def f(x): return x * 2", {
          inputs: [["x", "array.0"]],
          fails: /needs the package numpy/,
        }),
        lambda: python("def f(): return lambda: 1", { fails: /install the package dill/ }),
        taken: branch("def f(x): return x > 1", {
          inputs: [["x", pickled(2)]],
          outputs: WAYS,
          gives: ["SKIPPED", "2"],
        }),
        notTaken: branch("def f(x=1): return x > 0", {
          args: { x: { value: -1 } },
          outputs: WAYS,
          gives: ["-1", "SKIPPED"],
        }),
        noWays: branch(identity, { fails: /ports named true and false/ }),
        raises: python("def f():\n  return 1 / 0", { fails: /ZeroDivisionError.*func_code.*line 2/ }),
        syntax: python("def f(:", { fails: /SyntaxError/ }),
        misnamed: python(identity, { params: { func_name: "g" }, fails: /defines f, but func_name is 'g'/ }),
        noModule: named("no_such_module.f", { fails: /No module named 'no_such_module'.*--python/ }),
        exits: python("import sys\ndef f(): sys.exit(3)", { fails: /SystemExit: 3/ }),
        dies: python("import os\ndef f(): os.kill(os.getpid(), 11)", { fails: /Python process was killed by SIGSEGV/ }),
        badText: python(identity, {
          args: { x: encoded("eval") },
          inputs: [["x", text("open('f')")]],
          fails: /"in0" cannot be read as eval/,
        }),
      },
      { cwd, args: barePython(cwd) },
    );
  });

  it("keeps what is printed, and the traceback, in the app's own logs", async () => {
    const loud =
      "import os\ndef f():\n  print('from print')\n  os.system('echo from a program')\n  raise ValueError('bad')";
    const { cwd, report } = await runCases({ loud: python(loud, { fails: /bad/ }), quiet: python("def f(): pass") });
    const { stdout, stderr } = await freshet(["logs", report.session, "loud"], { cwd });
    expect(stdout + stderr).toContain("from print\nfrom a program\n");
    expect(stdout + stderr).toContain("raise ValueError('bad')");
    expect(stdout + stderr).not.toContain("freshet_worker");
    const logs = readdirSync(cwd, { recursive: true, encoding: "utf8" }).filter((path) => /\d\.(out|err)$/.test(path));
    expect(logs).toHaveLength(2);
  });

  it.each(["SIGINT", "SIGKILL"] as const)("ends a busy function when freshet gets %s", async (signal) => {
    const cwd = scratchDir();
    const pidFile = join(cwd, "pid");
    const busy = python(
      "import os\ndef f(to):\n  open(to + '~', 'w').write(str(os.getpid()))\n  os.rename(to + '~', to)\n  sum(range(10**14))",
      { args: { to: { value: pidFile } } },
    );
    writeFileSync(join(cwd, "graph.json"), JSON.stringify(caseSpecs({ busy }, cwd)));
    const { child, ended } = startFreshet(["run", "graph.json"], { cwd });
    await vi.waitUntil(() => existsSync(pidFile), { timeout: 60_000 });
    child.kill(signal);
    await ended;
    await expect.poll(() => isRunning(Number(readFileSync(pidFile, "utf8"))), { timeout: 30_000 }).toBe(false);
  });
});

describe.skipIf(!WITH_NUMPY)("Python with numpy, dill and DALiuGE", () => {
  it("passes arrays and objects, and runs classes on DALiuGE's own base", async () => {
    const cwd = scratchDir();
    writeFileSync(join(cwd, "mine.py"), MODULE);
    writeFileSync(join(cwd, "a.fits"), "");
    const npyOut = { out: encoded("npy", "OutputPort") };
    const run = await runCases(
      {
        ...CLASS_CASES,
        array: range(1e6),
        doubled: python("def f(x):\n  x *= 2\n  return x", { inputs: [["x", "array.0"]] }),
        asNpy: python("def f(x): return x + 1", { args: npyOut, inputs: [["x", "doubled.0"]] }),
        changed: python("def f(x):\n  x[:] = 0\n  return type(x.base).__name__", {
          args: { x: encoded("npy") },
          inputs: [["x", "asNpy.0"]],
          gives: ["'memmap'"],
        }),
        mean: { dropclass: "dlg.apps.simple.AverageArraysApp", inputs: [["x", "doubled.0"]], gives: ["6.0"] },
        unchanged: python("def f(x): return int(x.min())", {
          inputs: [
            ["x", "asNpy.0"],
            ["after", "changed.0"],
          ],
          gives: ["7"],
        }),
        closure: python("import math\ndef f(n=2): return lambda x: math.pow(x, n)"),
        called: python("def f(g): return g(3)", { inputs: [["g", "closure.0"]], gives: ["9.0"] }),
        decimals: python("from decimal import Decimal\ndef f(): return [Decimal(1), Decimal(2)]"),
        picked: { dropclass: "dlg.apps.simple.PickOne", inputs: [["x", "decimals.0"]], outputs: ["one", "rest_array"] },
        gathered: {
          dropclass: "dlg.apps.simple.ArrayGatherApp",
          inputs: [
            ["", "picked.0"],
            ["", "picked.1"],
          ],
        },
        printed: python("def f(x): return repr(x)", { inputs: [["x", "gathered.0"]] }),
        glob: {
          dropclass: "dlg_example_cmpts.apps.FileGlob",
          params: { filepath: cwd, wildcard: "*.fits" },
          gives: [`['${cwd}/a.fits']`],
        },
        example: {
          dropclass: "dlg_example_cmpts.apps.MyBranch",
          inputs: [["x", "array.0"]],
          outputs: ["a", "b"],
          gives: ["SKIPPED", "3.0"],
        },
      },
      { cwd, args: ["--python", WITH_NUMPY as string], env: { DLG_ROOT: join(cwd, "dlg-root") } },
    );
    expect(shown(run, "printed.0")).toContain("[Decimal('1'), array([Decimal('2')], dtype=object)]");
  });

  it("runs dlg-example-cmpts where DALiuGE is missing", async () => {
    const cwd = scratchDir();
    // Hides DALiuGE, which shares the environment, from Python's ordinary search.
    const hide = `import importlib.machinery as m\nfind = m.PathFinder.find_spec\nm.PathFinder.find_spec = lambda name, *a: None if name == "dlg" else find(name, *a)\n`;
    writeFileSync(join(cwd, "sitecustomize.py"), hide);
    await runCases(
      {
        whose: python("import dlg.drop\ndef f(): return dlg.drop.BarrierAppDROP.__module__", {
          gives: ["'freshet_worker.dlg_apps'"],
        }),
        parsed: {
          dropclass: "dlg_example_cmpts.apps.String2JSON",
          args: { string: { value: "[1, 2]" } },
          gives: ["[1, 2]"],
        },
        length: {
          dropclass: "dlg_example_cmpts.apps.LengthCheck",
          inputs: [["x", "parsed.0"]],
          outputs: ["a", "b"],
          gives: ["[1, 2]", "SKIPPED"],
        },
        joined: {
          dropclass: "dlg_example_cmpts.apps.GenericGather",
          inputs: [
            ["", text("a")],
            ["", text("b")],
          ],
          gives: ["text ab"],
        },
        column: { dropclass: "dlg_example_cmpts.apps.ExtractColumn", inputs: [["x", "parsed.0"]], fails: /TypeError/ },
      },
      { cwd, args: ["--python", WITH_NUMPY as string], env: { PYTHONPATH: cwd } },
    );
  });
});

it("runs JavaScript functions and branches", async () => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, "mine.mjs"), "export const shout = ({ word }) => word.toUpperCase();");
  await runCases(
    {
      sum: js("({ a, b, c = 3 }) => a + b + c", {
        args: { a: { value: 9 }, b: { value: "0.5", type: "Float" } },
        inputs: [["a", pickled(1)]],
        gives: ["4.5"],
      }),
      script: js("const path = require('node:path');\nasync function f() { return { name: path.basename('a/b') }; }", {
        params: { func_name: "f" },
        gives: ["{'name': 'b'}"],
      }),
      imported: named(
        "./mine.mjs#shout",
        {
          args: { word: encoded("utf-8"), out: encoded("utf-8", "OutputPort") },
          inputs: [["word", text("hi")]],
          gives: ["text HI"],
        },
        "freshet.apps.JsFuncApp",
      ),
      array: range(2),
      halves: js("({ x }) => ({ shape: x.shape, halves: Float64Array.from(x, (n) => Number(n) / 2) })", {
        inputs: [["x", "array.0"]],
        outputs: ["halves", "shape"],
        gives: ["[1.5, 1.5]", "[2]"],
      }),
      throws: js("() => { throw new RangeError('too far'); }", { fails: /too far/ }),
      exits: js("() => process.exit(4)", { fails: /exit code 4/ }),
      opaque: js("({ x }) => x", {
        inputs: [["x", text("cdecimal\nDecimal\n(tR.")]],
        fails: /cannot read "in0".*decimal.Decimal/,
      }),
      taken: jsBranch("({ x }) => x > 1", { inputs: [["x", pickled(2)]], outputs: WAYS, gives: ["SKIPPED", "2"] }),
      noWays: jsBranch("() => true", { fails: /ports named true and false/ }),
      secret: js("() => 'FRESHET_TOKEN' in process.env", { gives: ["False"] }),
    },
    { cwd, env: { FRESHET_TOKEN: "a-token-that-is-long-enough" } },
  );
});

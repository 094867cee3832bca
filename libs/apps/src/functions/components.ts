import type { App } from "@freshet/components/app";
import { type Component, defineApp, defineStore } from "@freshet/components/component";
import type { Host } from "@freshet/components/host";
import type { Fault } from "@freshet/graph/declared-parameters";
import { openEndedArguments } from "@freshet/graph/own-arguments";
import { workerPath } from "@freshet/installation/paths";
import { findProgram } from "@freshet/processes/find-program";
import type { FunctionNode } from "./own-arguments.ts";
import type { PythonPool } from "./python-pool.ts";

const ENCODINGS = "pickle, dill, npy, utf-8, raw, binary, eval, path or dataurl";

const PYTHON_FUNCTION = {
  func_name: { type: "string", description: "A function to import, as module.function, or its name in func_code." },
  func_code: { type: "string", description: "Python source that defines the function, or that in base64." },
  input_parser: { type: "string", description: `For input ports with no encoding of their own: ${ENCODINGS}.` },
  output_parser: { type: "string", description: "The same for output ports." },
} as const;

const JS_FUNCTION = {
  func_name: { type: "string", description: "A function to import, as ./file.js#name, or its name in func_code." },
  func_code: { type: "string", description: "A JavaScript function, or a script that defines func_name." },
} as const;

function checkFunction({ values }: FunctionNode): Fault[] {
  if (values.func_name || values.func_code) return [];
  return [{ message: "it names no function", remedy: "Set func_name, or write the function in func_code." }];
}

async function missingPython({ settings }: Host): Promise<string | undefined> {
  return findProgram(settings.python)
    ? undefined
    : `${settings.python} was not found; name an interpreter with --python`;
}

async function poolOf(host: Host): Promise<PythonPool> {
  return host.shared((await import("./python-pool.ts")).PythonPool);
}

async function pythonApp(host: Host, task: "function" | "branch"): Promise<App> {
  const pool = await poolOf(host);
  const { pythonCode } = await import("./python-code.ts");
  return {
    code: (context) => pythonCode(context, host),
    prepare: async () => pool.refresh(),
    batchSize: (values) => pool.paceOf(values).batchSize,
    run: (context) => pool.run(context, { task }),
  };
}

async function javaScriptApp(host: Host, kind: "function" | "branch"): Promise<App> {
  const { appProxy } = await import("@freshet/plugins/app-proxy");
  const { PluginThreads } = await import("@freshet/plugins/thread");
  const { javaScriptCode } = await import("./js-code.ts");
  const threads = host.shared(PluginThreads);
  return {
    ...appProxy(threads, workerPath("js-function"), kind),
    prepare: async () => threads.refresh(),
    code: (context) => javaScriptCode(context, host, threads.refreshedAt),
  };
}

function adoptsClasses(wanted: "barrier" | "streaming" | "data"): Component["adopts"] {
  return async (dropclass, host) => {
    if (!/^[\p{L}_][\p{L}\d_]*(\.[\p{L}_][\p{L}\d_]*)+$/u.test(dropclass)) return false;
    const missing = await missingPython(host);
    const { kind, error } = missing ? { error: missing } : await (await poolOf(host)).kindOf(dropclass);
    if (kind) return kind === wanted;
    return { reason: error ?? `${host.settings.python} finds no module named '${dropclass.split(".")[0]}'` };
  };
}

function pythonClass(dropclass: string, summary: string, kind: "barrier" | "streaming" | "data") {
  return {
    dropclass,
    summary: `${summary} Put the class's name in dropclass.`,
    parameters: {},
    unavailable: missingPython,
    adopts: adoptsClasses(kind),
    check: (node: { dropclass: string }): Fault[] =>
      node.dropclass === dropclass ? [{ message: "it names no class", remedy: "Set dropclass to module.Class." }] : [],
  };
}

async function loadClassApp(host: Host): Promise<App> {
  return (await import("./classes/class-app.ts")).classApp(host);
}

function pythonTakes(kind: "function" | "class") {
  return async (names: readonly string[], node: FunctionNode, host: Host): Promise<string[]> =>
    (await missingPython(host))
      ? openEndedArguments(names, node.params)
      : (await import("./own-arguments.ts")).pythonTakes(names, node, host, kind);
}

async function javaScriptTakes(names: readonly string[], node: FunctionNode): Promise<string[]> {
  return (await import("./own-arguments.ts")).javaScriptTakes(names, node);
}

export const FUNCTION_APPS: Component[] = [
  defineApp({
    dropclass: "dlg.apps.pyfunc.PyFuncApp",
    aliases: ["dfms.apps.pyfunc.PyFuncApp"],
    summary: "Calls a Python function, with arguments from its ports and the graph.",
    parameters: PYTHON_FUNCTION,
    unavailable: missingPython,
    check: checkFunction,
    takes: pythonTakes("function"),
    load: (host) => pythonApp(host, "function"),
  }),
  defineApp({
    dropclass: "dlg.apps.pyfunc.PyMemberApp",
    summary: "Calls a method of the Python object that arrives at its self port.",
    parameters: PYTHON_FUNCTION,
    unavailable: missingPython,
    check: checkFunction,
    takes: pythonTakes("function"),
    load: (host) => pythonApp(host, "function"),
  }),
  defineApp({
    dropclass: "dlg.apps.simple.Branch",
    summary: "Passes its input to the true or the false port, as a Python function decides.",
    parameters: PYTHON_FUNCTION,
    unavailable: missingPython,
    check: checkFunction,
    takes: pythonTakes("function"),
    load: (host) => pythonApp(host, "branch"),
  }),
  defineApp({
    ...pythonClass("freshet.apps.PythonClassApp", "Runs your own subclass of DALiuGE's BarrierAppDROP.", "barrier"),
    takes: pythonTakes("class"),
    load: loadClassApp,
  }),
  defineApp({
    ...pythonClass(
      "freshet.apps.PythonStreamingApp",
      "Streams to your own subclass of DALiuGE's AppDROP.",
      "streaming",
    ),
    streaming: true,
    keepsWrites: true,
    takes: pythonTakes("class"),
    load: loadClassApp,
  }),
  defineStore({
    ...pythonClass(
      "freshet.data.PythonDataDROP",
      "Passes data through your own subclass of DALiuGE's DataDROP.",
      "data",
    ),
    load: async (host) => (await import("./classes/class-store.ts")).classStore(host),
  }),
  defineApp({
    dropclass: "freshet.apps.JsFuncApp",
    summary: "Calls a JavaScript function, with arguments from its ports and the graph.",
    parameters: JS_FUNCTION,
    check: checkFunction,
    takes: javaScriptTakes,
    load: (host) => javaScriptApp(host, "function"),
  }),
  defineApp({
    dropclass: "freshet.apps.JsBranch",
    summary: "Passes its input to the true or the false port, as a JavaScript function decides.",
    parameters: JS_FUNCTION,
    check: checkFunction,
    takes: javaScriptTakes,
    load: (host) => javaScriptApp(host, "branch"),
  }),
];

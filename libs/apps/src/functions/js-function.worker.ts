import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { AppContext, Input, Output } from "@freshet/components/app";
import { encodePort, encodingOf, fieldsOf, graphValueOf, readPort } from "./js-ports.ts";
import { compileCode } from "./js-source.ts";

// A plug-in of our own: it runs in the plug-ins' threads, which see to logs and cancellation.

type Context = AppContext<{ func_name?: string; func_code?: string }>;
type UserFunction = (args: Record<string, unknown>, context: Context) => unknown;

const DEFINITION = new Set(["func_name", "func_code"]);
const CACHED_FUNCTIONS = 1000;
const compiled = new Map<string, unknown>();

function compile(code: string, name: string | undefined): unknown {
  const key = `${name}\n${code}`;
  if (!compiled.has(key)) {
    if (compiled.size >= CACHED_FUNCTIONS) compiled.clear();
    compiled.set(key, compileCode(code, name)(createRequire(join(process.cwd(), "func_code"))));
  }
  return compiled.get(key);
}

/** From `./file.js#name` or `package#name`. Without a name, the default export. */
async function imported(reference: string): Promise<unknown> {
  const [module, name = "default"] = reference.split("#");
  const file = /^[./]/.test(module) ? resolve(module) : createRequire(join(process.cwd(), "func_name")).resolve(module);
  return (await import(file.startsWith("/") ? pathToFileURL(file).href : file))[name];
}

function carriesData(drop: Input | Output): boolean {
  return drop.storage !== "null" && (!("completed" in drop) || drop.completed);
}

async function argumentsOf({ params, inputs, outputs }: Context): Promise<Record<string, unknown>> {
  const args = new Map<string, unknown>();
  for (const [name, field] of fieldsOf(params, "applicationArgs")) {
    if (!DEFINITION.has(name) && field.usage !== "OutputPort") args.set(name, graphValueOf(name, field));
  }
  const ports = new Set<string>();
  for (const input of inputs.filter(carriesData)) {
    const port = input.port || input.name;
    if (ports.has(port)) continue;
    ports.add(port);
    args.set(port, (await readPort(input, encodingOf(params, port))) ?? args.get(port));
  }
  for (const output of outputs) {
    if (encodingOf(params, output.port) === "path") args.set(output.port, await output.asFile());
  }
  return Object.fromEntries(args);
}

async function call(context: Context): Promise<{ args: Record<string, unknown>; result: unknown }> {
  const { func_name: name, func_code: code } = context.values;
  const found = code ? compile(code, name) : await imported(name as string);
  if (typeof found !== "function") throw new Error(`${name ?? "func_code"} is not a function. Check func_name.`);
  const args = await argumentsOf(context);
  return { args, result: await (found as UserFunction)(args, context) };
}

async function runFunction(context: Context): Promise<void> {
  const { result } = await call(context);
  const { params } = context;
  const outputs = context.outputs.filter((output) => carriesData(output) && encodingOf(params, output.port) !== "path");
  const ports = new Set(outputs.map(({ port }) => port));
  const byPort = ports.size > 1 && [...ports].every((port) => Object.hasOwn(Object(result), port));
  for (const output of outputs) {
    const value = byPort ? (result as Record<string, unknown>)[output.port] : result;
    await output.write(encodePort(value, encodingOf(params, output.port), output));
  }
}

async function runBranch(context: Context): Promise<void> {
  const { args, result } = await call(context);
  const { inputs, outputs } = context;
  const named = outputs.some(({ port }) => port === "true" || port === "false");
  if (!named && outputs.length !== 2) throw new Error("A branch needs output ports named true and false.");
  const usable = inputs.filter(carriesData);
  const source = usable.find(({ port }) => port === "x") ?? usable[0];
  for (const [index, output] of outputs.entries()) {
    const way = named ? output.port : String(index === 0);
    if (way === String(!result)) output.skip();
    else if (source) for await (const chunk of source.stream()) await output.write(chunk);
    else await output.write(encodePort(args.x, "pickle", output));
  }
}

export default {
  apps: [
    { dropclass: "function", run: runFunction },
    { dropclass: "branch", run: runBranch },
  ],
};

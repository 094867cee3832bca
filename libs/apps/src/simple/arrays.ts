import type { AppContext, Input } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import type { Parameters, ValuesOf } from "@freshet/graph/declared-parameters";
import type { Json } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";
import { encodePickle } from "@freshet/values/pickle";
import { textOf } from "@freshet/values/repr";
import { fromJson } from "@freshet/values/value";
import { type Content, phraseOf } from "./array-jobs.ts";
import { axesOf } from "./axes.ts";
import { runJob } from "./offload.ts";
import type { AVERAGE, DICT_GATHER, NPY_GATHER, NPY_SCATTER, RANDOM_LIST, SCATTER } from "./parameters.ts";
import { RANDOM_ARRAY } from "./parameters.ts";
import { isSwitchedOn, valuesWithPorts, writeToAll } from "./ports.ts";

type Context<P extends Parameters> = AppContext<ValuesOf<P>>;

function completedInputs({ inputs }: AppContext): Input[] {
  return inputs.filter((input) => input.completed && input.storage !== "null");
}

async function read(inputs: readonly Input[]): Promise<Content[]> {
  const contents: Content[] = [];
  for (const input of inputs) contents.push({ name: input.name, bytes: await input.read() });
  return contents;
}

function sizeOf(contents: readonly Content[]): number {
  return contents.reduce((sum, { bytes }) => sum + bytes.length, 0);
}

function requiredInputs(context: AppContext): Input[] {
  const inputs = completedInputs(context);
  if (inputs.length === 0) throw new Error("It has no input with data. Link one to it.");
  return inputs;
}

function requireOutput({ outputs }: AppContext): void {
  if (outputs.length === 0) throw new Error("It has no output. Link it to a data node.");
}

async function writeEach({ outputs }: AppContext, results: readonly Uint8Array[]): Promise<void> {
  for (const [index, bytes] of results.entries()) await outputs[index].write(bytes);
}

/** For values that are more than data, such as a list of Decimals: Python does the job and writes the outputs. */
async function inPython(host: Host, context: AppContext, inputs: Input[], job: Record<string, Json>): Promise<void> {
  const { PythonPool } = await import("../functions/python-pool.ts");
  await host
    .shared(PythonPool)
    .run(context, { task: "array", ...job, use: inputs.map((input) => context.inputs.indexOf(input)) });
}

export async function helloWorld(context: AppContext<{ greet: string }>): Promise<void> {
  requireOutput(context);
  const inputs = completedInputs(context);
  if (inputs.length > 1) throw new Error(`It has ${inputs.length} inputs, but can greet only one. Remove the others.`);
  const [input] = await read(inputs);
  const greeting = input?.bytes.length ? `Hello, ${textOf(phraseOf(input))}` : `Hello ${context.values.greet}`;
  await writeToAll(context.outputs, Buffer.from(greeting));
}

export async function randomArray(context: Context<typeof RANDOM_ARRAY>): Promise<void> {
  requireOutput(context);
  const { size, integer, low, high } = await valuesWithPorts(context, RANDOM_ARRAY);
  const whole = isSwitchedOn(context, "integer", integer);
  const [array] = await runJob(context, size * 8, "randomArray", size, whole, low, high);
  await writeToAll(context.outputs, array);
}

export async function randomList(context: Context<typeof RANDOM_LIST>): Promise<void> {
  requireOutput(context);
  const { size } = context.values;
  const [list] = await runJob(context, size * size * 8, "randomList", size);
  await writeToAll(context.outputs, list);
}

export async function average(context: Context<typeof AVERAGE>, host: Host): Promise<void> {
  requireOutput(context);
  if (context.inputs.length === 0) throw new Error("It has nothing to average. Link an input to it.");
  const method = context.values.method as "mean" | "median";
  const inputs = completedInputs(context);
  const contents = await read(inputs);
  const result = await runJob(context, sizeOf(contents), "average", contents, method);
  await (result ? writeToAll(context.outputs, result[0]) : inPython(host, context, inputs, { job: method }));
}

export async function scatter(context: Context<typeof SCATTER>, host: Host): Promise<void> {
  const { num_of_copies: parts, element } = context.values;
  if (context.outputs.length < parts) {
    throw new Error(
      `It makes ${parts} parts but has ${context.outputs.length} outputs. Link it to a data node in the Scatter.`,
    );
  }
  const inputs = requiredInputs(context).slice(0, 1);
  const contents = await read(inputs);
  const result = await runJob(context, sizeOf(contents), "split", contents[0], parts, element);
  await (result ? writeEach(context, result) : inPython(host, context, inputs, { job: "split", parts, element }));
}

export async function pickOne(context: AppContext, host: Host): Promise<void> {
  const inputs = requiredInputs(context).slice(0, 1);
  const contents = await read(inputs);
  // DALiuGE goes by the drop's name alone, which the port's name only stands in for.
  const key = context.outputs.some(({ name }) => name === "rest_array") ? "name" : "port";
  const getsRest = context.outputs.map((output) => output[key] === "rest_array");
  const result = await runJob(context, sizeOf(contents), "pickOne", contents[0]);
  if (!result) return inPython(host, context, inputs, { job: "pick", getsRest });
  await writeEach(
    context,
    getsRest.map((rest) => result[rest ? 1 : 0]),
  );
}

export async function npyScatter(context: Context<typeof NPY_SCATTER>): Promise<void> {
  const { num_of_copies: parts, scatter_axes } = context.values;
  const contents = await read(requiredInputs(context));
  const axes = axesOf(scatter_axes) ?? [0];
  if (axes.length !== contents.length) {
    throw new Error(`It has ${contents.length} inputs but ${axes.length} scatter_axes. Give one axis for each input.`);
  }
  if (context.outputs.length !== contents.length * parts) {
    throw new Error(
      `It makes ${contents.length * parts} parts but has ${context.outputs.length} outputs. Link one data node in the Scatter for each input.`,
    );
  }
  await writeEach(context, await runJob(context, sizeOf(contents), "splitNpy", contents, parts, axes));
}

export async function npyGather(context: Context<typeof NPY_GATHER>): Promise<void> {
  requireOutput(context);
  const { function: name, reduce_axes } = context.values;
  const contents = await read(requiredInputs(context));
  const [array] = await runJob(context, sizeOf(contents), "combineNpy", contents, name, axesOf(reduce_axes));
  await writeToAll(context.outputs, array);
}

export async function gatherList(context: AppContext): Promise<void> {
  const contents = await read(completedInputs(context));
  const [list] = await runJob(context, sizeOf(contents), "gatherList", contents);
  await writeToAll(context.outputs, list);
}

export async function gatherDict(context: Context<typeof DICT_GATHER>): Promise<void> {
  const fields = Object.entries(asObject(context.params.applicationArgs) ?? {})
    .map(([name, field]): [string, Json] => [name, asObject(field)?.value ?? null])
    .filter(([name, value]) => value && name !== "value_dict");
  const initial = fromJson({ ...Object.fromEntries(fields), ...initialEntries(context.values.value_dict) });
  const contents = await read(completedInputs(context));
  const [dict] = await runJob(context, sizeOf(contents), "gatherDict", contents, encodePickle(initial));
  await writeToAll(context.outputs, dict);
}

function initialEntries(given: Json | undefined): Record<string, Json> | undefined {
  try {
    return asObject(typeof given === "string" ? JSON.parse(given) : given);
  } catch (cause) {
    throw new Error('value_dict is not JSON. Write it like {"a": 1}.', { cause });
  }
}

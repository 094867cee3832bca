import type { AppContext, Input, Output } from "@freshet/components/app";
import { type Parameters, readParameters, type ValuesOf } from "@freshet/graph/declared-parameters";
import type { Json } from "@freshet/graph/graph";
import { asObject, paramValue } from "@freshet/graph/params";
import { countOf } from "@freshet/values/element-types";
import { decodePickle } from "@freshet/values/pickle";
import { bufferOf, NdArray, NumpyScalar } from "@freshet/values/value";

const LONGEST_VALUE = 2 ** 20;

type Linked = Pick<AppContext, "inputs">;

/** The input that gives a parameter its value, if one does. A null drop carries only an event. */
export function inputAtPort({ inputs }: Linked, port: string): Input | undefined {
  return inputs.find((input) => input.port === port && input.completed && input.storage !== "null");
}

/**
 * The number, truth value or text that arrives at a port: null for any other value, undefined for none. An array with
 * one element counts as that element, if it has no more than `dimensions`.
 */
export async function valueAtPort(context: Linked, port: string, dimensions = 1): Promise<Json | undefined> {
  const bytes = await inputAtPort(context, port)?.read();
  if (!bytes?.length) return undefined;
  if (bytes.length > LONGEST_VALUE) return null;
  const decoded = decodePickle(bytes);
  if (decoded.kind === "opaque") return null;
  if (decoded.kind === "invalid") return bufferOf(bytes).toString().trim();
  const array = decoded.value instanceof NumpyScalar ? decoded.value.array : decoded.value;
  const isSingle = array instanceof NdArray && array.shape.length <= dimensions && countOf(array.shape) === 1;
  const value = isSingle ? array.item(0) : array;
  if (value === null) return undefined;
  return typeof value === "object" ? null : typeof value === "bigint" ? Number(value) : value;
}

/**
 * A switch as DALiuGE reads it. Old graphs have fields with no type, whose text it takes for true whatever it says,
 * and their results rest on that. A field of the type Boolean means what it says.
 */
export function isSwitchedOn({ params }: Pick<AppContext, "params">, name: string, value: boolean): boolean {
  const field = asObject(asObject(params.applicationArgs)?.[name] ?? asObject(params.componentParams)?.[name]);
  return value || (field?.type === "Unknown" && typeof paramValue(params, name) === "string");
}

/** The app's parameters, with those that arrive through ports of the same names laid over the graph's. */
export async function valuesWithPorts<P extends Parameters>(
  context: AppContext<ValuesOf<P>>,
  parameters: P,
): Promise<ValuesOf<P>> {
  const given: Record<string, Json | undefined> = { ...context.values };
  for (const name of Object.keys(parameters)) {
    const sent = await valueAtPort(context, name);
    if (sent === null) throw new Error(`The port ${name} takes a single value. Send it a number or a truth value.`);
    given[name] = sent ?? given[name];
  }
  const { values, faults } = readParameters(parameters, given);
  if (faults.length > 0) throw new Error(`A port brought a bad value: ${faults[0].message}. ${faults[0].remedy}`);
  return values;
}

export async function writeToAll(outputs: readonly Output[], bytes: Uint8Array): Promise<void> {
  for (const output of outputs) await output.write(bytes);
}

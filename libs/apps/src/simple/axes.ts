import type { Fault } from "@freshet/graph/declared-parameters";
import type { Json } from "@freshet/graph/graph";

const AXES = /^\s*[[(]?\s*(-?\d+\s*(,\s*-?\d+\s*)*,?\s*)?[\])]?\s*$/;

function isUnset(value: Json | undefined): boolean {
  return value === undefined || value === "None";
}

/** A list of axes, given as a list, a number, or Python's text for either. */
export function axesOf(value: Json | undefined): number[] | undefined {
  return isUnset(value) ? undefined : (String(value).match(/-?\d+/g) ?? []).map(Number);
}

export function checkAxes(name: string, value: Json | undefined): Fault[] {
  if (isUnset(value) || (String(value).length < 1000 && AXES.test(String(value)))) return [];
  return [{ message: `${name} cannot be ${JSON.stringify(value)}`, remedy: `Set ${name} to a list such as [0, 1].` }];
}

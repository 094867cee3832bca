// Settings and an app's arguments share one set of names in a drop spec. Only the app's component can tell whether a
// `time_limit` is the function's or the engine's. So it is asked once, when the graph is handed in, and its answer is
// stored in the template as `own_arguments`. The planner, the agents and the signatures all follow that one answer.

import type { GraphChunk, Template } from "@freshet/api/graph";
import { decodeTemplate, encodeTemplate } from "./chunks.ts";
import type { DropTemplate, Params } from "./graph.ts";
import { fieldValue, keyValue } from "./params.ts";
import { APP_SETTINGS, type Setting } from "./settings.ts";

const SETTINGS = Object.entries<Setting>(APP_SETTINGS);

/** Keys that hold the editor's notes, or repeat other keys. */
const BOOKKEEPING = [
  ...["lg_key", "category", "fields", "componentParams", "constraintParams", "applicationArgs"],
  ...["data_volume", "own_arguments"],
];

/** What an app's signature leaves out, unless the app itself takes it. Release 0.1.0 signed aliases, so they are not here. */
export const UNSIGNED_NAMES: ReadonlySet<string> = new Set([
  ...BOOKKEEPING,
  ...SETTINGS.flatMap(([name, { signed }]) => (signed ? [] : name)),
]);

const SETTING_NAMES = SETTINGS.flatMap(([name, { aliases = [] }]) => [name, ...aliases]);
const DALIUGE_SETTINGS = new Set(SETTINGS.flatMap(([name, { daliuge }]) => (daliuge ? name : [])));
const RESERVED_NAMES = [...SETTING_NAMES, ...BOOKKEEPING];

const BUILT_IN_CLASS = /^(dlg|dfms|freshet)\./;
/** The Pegasus planner writes every key of these nodes itself. */
const PLANNED_CLASS = /^freshet\.pegasus\./;

export function isArgument(params: Params, name: string): boolean {
  return fieldValue(params, "applicationArgs", name) !== undefined;
}

/** Whether a value that is not among the arguments may still be meant for the app, if its code has that name. */
export function mayBeOwnKey(name: string): boolean {
  return SETTING_NAMES.includes(name) && !DALIUGE_SETTINGS.has(name);
}

/** The names on a node that the engine knows, and that its app might take too. Most nodes have none. */
export function contestedNames({ isApp, dropclass, params }: DropTemplate): string[] {
  if (!isApp || Array.isArray(params.own_arguments)) return [];
  // A plug-in may declare a parameter of any name.
  const isForeign = !BUILT_IN_CLASS.test(dropclass);
  return RESERVED_NAMES.filter(
    (name) => isArgument(params, name) || (keyValue(params, name) !== undefined && (isForeign || mayBeOwnKey(name))),
  );
}

/** For an app that is handed all its arguments, as a function with `**kwargs` is, or whose code cannot be examined. */
export function openEndedArguments(names: readonly string[], params: Params): string[] {
  return names.filter((name) => isArgument(params, name) && !DALIUGE_SETTINGS.has(name));
}

export function withOwnArguments(params: Params, names: readonly string[]): Params {
  if (names.length === 0) return params;
  const earlier = Array.isArray(params.own_arguments) ? params.own_arguments : [];
  return { ...params, own_arguments: [...new Set([...earlier, ...names])] };
}

/** Gives, for each template, those of its contested names that its app takes. */
export type OwnArgumentFinder = (templates: Template[]) => Promise<string[][]>;

/** The chunk with `own_arguments` filled in. `find` is called only if some node has a contested name. */
export async function settleArguments(chunk: GraphChunk, find: OwnArgumentFinder): Promise<GraphChunk> {
  const contested = chunk.templates.filter(
    (template) => !PLANNED_CLASS.test(template.dropclass) && contestedNames(decodeTemplate(template)).length > 0,
  );
  if (contested.length === 0) return chunk;
  const found = await find(contested);
  const settled = new Map<Template, Template>();
  for (const [at, template] of contested.entries()) {
    if (found[at].length === 0) continue;
    const { params, ...rest } = decodeTemplate(template);
    settled.set(template, encodeTemplate({ ...rest, params: withOwnArguments(params, found[at]) }));
  }
  return { ...chunk, templates: chunk.templates.map((template) => settled.get(template) ?? template) };
}

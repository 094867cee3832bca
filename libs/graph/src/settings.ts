import { convertParameter, type Fault, faultOf, type Parameter, type ValuesOf } from "./declared-parameters.ts";
import type { DropTemplate, Json, Params } from "./graph.ts";
import { asBoolean, asObject, fieldValue, isOwnArgument, keyValue, paramValue } from "./params.ts";

/** Something that a node tells the engine, whatever its class. */
export interface Setting extends Parameter {
  /** Whether it goes into an app's signature. One that only says where, when or how often to run does not. */
  readonly signed: boolean;
  /** DALiuGE has it too. Its editor and translator write such settings on every node, whatever the app takes. */
  readonly daliuge?: true;
  /** EAGLE lists it among a node's constraints. */
  readonly constraint?: true;
  /** What a node from the palette starts with. Without this, the field is blank. */
  readonly preset?: number | boolean;
  /** Freshet fills it in, so the palette does not offer it. */
  readonly derived?: true;
  /** It only guides planning, so a wrong value counts as none and does not keep the graph from running. */
  readonly estimate?: true;
}

export type Settings = Readonly<Record<string, Setting>>;

const OF_EVERY_DROP = {
  block_skip: {
    type: "boolean",
    default: false,
    signed: true,
    daliuge: true,
    description: "Be skipped only if everything directly upstream is, instead of if anything is.",
  },
  exclusive_force: {
    type: "string",
    default: "",
    signed: true,
    derived: true,
    description: "Drops with the same value stay on one host. An ExclusiveForce sets it.",
  },
} as const satisfies Settings;

export const APP_SETTINGS = {
  execution_time: {
    type: "number",
    signed: false,
    daliuge: true,
    constraint: true,
    preset: 5,
    estimate: true,
    description: "Its estimated seconds, for planning. A drop spec says `weight`.",
  },
  num_cpus: {
    type: "number",
    default: 1,
    signed: false,
    daliuge: true,
    constraint: true,
    preset: 1,
    description: "The cores that it holds while it runs.",
  },
  memory_mb: {
    type: "number",
    unit: "MiB",
    default: 0,
    min: 0,
    signed: false,
    constraint: true,
    description: "The memory that it holds while it runs, in MiB or as a size such as `4G`.",
  },
  num_gpus: {
    type: "number",
    default: 0,
    min: 0,
    signed: false,
    constraint: true,
    description: "The GPUs that it holds while it runs. A fraction below 1 shares one.",
  },
  resources: {
    type: "counts",
    signed: false,
    constraint: true,
    description: "What it holds of its agent's named resources while it runs, such as `licence=1`.",
  },
  session_limits: {
    type: "counts",
    min: 1,
    signed: false,
    constraint: true,
    description:
      "Resources that the whole session shares, and their sizes, such as `transfers=4`. It holds one of each, or what `resources` says.",
  },
  execution_site: {
    type: "string",
    default: "",
    signed: false,
    constraint: true,
    description: "The site that its agent must serve. Empty means any.",
  },
  start_priority: {
    type: "number",
    default: 0,
    signed: false,
    constraint: true,
    description: "Of the apps that are ready on a host, those with the highest value start first.",
  },
  n_effective_inputs: {
    type: "integer",
    default: -1,
    signed: true,
    daliuge: true,
    description: "Start once this many inputs have ended. -1 waits for all.",
  },
  input_error_threshold: {
    type: "number",
    default: 0,
    min: 0,
    max: 100,
    signed: true,
    daliuge: true,
    preset: 0,
    description: "The percentage of those inputs that may have failed.",
  },
  n_tries: {
    type: "integer",
    default: 1,
    min: 0,
    signed: false,
    daliuge: true,
    preset: 1,
    description: "How many attempts it gets.",
  },
  retry_delay: {
    type: "number",
    default: 0.5,
    min: 0,
    signed: false,
    description: "Seconds before the second attempt. The wait doubles each time, up to five minutes.",
  },
  time_limit: {
    type: "number",
    default: 0,
    min: 0,
    aliases: ["timeout"],
    signed: false,
    description: "Seconds after which an attempt is ended. 0 means none.",
  },
  reuse: {
    type: "boolean",
    signed: false,
    description:
      "Whether `--reuse` may take over its earlier result. By default it may, unless the app has other effects.",
  },
  ...OF_EVERY_DROP,
} as const satisfies Settings;

/** None is signed, since a data drop is judged by its content. */
export const DATA_SETTINGS = {
  data_volume: {
    type: "number",
    signed: false,
    daliuge: true,
    constraint: true,
    preset: 5,
    estimate: true,
    description: "Its estimated size, for planning. A drop spec says `weight`.",
  },
  persist: {
    type: "boolean",
    default: false,
    aliases: ["Persist", "precious"],
    signed: false,
    daliuge: true,
    preset: false,
    description: "Never expire, get a second copy on another host, and count among the run's results.",
  },
  expireAfterUse: {
    type: "boolean",
    default: false,
    signed: false,
    daliuge: true,
    description: "Delete the data once every consumer is done.",
  },
  lifespan: {
    type: "number",
    default: -1,
    signed: false,
    daliuge: true,
    description: "Delete the data this many seconds after it completes, once no consumer needs it. -1 means never.",
  },
  ...OF_EVERY_DROP,
} as const satisfies Settings;

export type AppSettings = ValuesOf<typeof APP_SETTINGS>;
export type DataSettings = ValuesOf<typeof DATA_SETTINGS>;

const readApp = readerOf(APP_SETTINGS);
const readData = readerOf(DATA_SETTINGS);

/** A wrong value counts as the default here. `settingFaults` reports it, before the graph is allowed to run. */
export function appSettings(params: Params): AppSettings {
  return readApp(params).values;
}

export function dataSettings(params: Params): DataSettings {
  return readData(params).values;
}

export function settingsOf({ isApp, params }: Pick<DropTemplate, "isApp" | "params">): AppSettings | DataSettings {
  return isApp ? appSettings(params) : dataSettings(params);
}

export function settingFaults({ isApp, params }: Pick<DropTemplate, "isApp" | "params">): readonly Fault[] {
  return (isApp ? readApp : readData)(params).faults;
}

interface ReadSettings<S extends Settings> {
  readonly values: ValuesOf<S>;
  readonly faults: readonly Fault[];
}

/** Each node is read once. Parameters do not change after a graph has been built. */
function readerOf<S extends Settings>(settings: S): (params: Params) => ReadSettings<S> {
  const declared = Object.entries(settings);
  const defaults = Object.fromEntries(declared.map(([name, setting]) => [name, setting.default]));
  const nameOf = new Map(declared.flatMap(([name, { aliases = [] }]) => [name, ...aliases].map((key) => [key, name])));
  const known = new WeakMap<Params, ReadSettings<S>>();

  function read(params: Params): ReadSettings<S> {
    const values = { ...defaults };
    const faults: Fault[] = [];
    // A workflow may have a node for each of 100,000 jobs, so only the few settings that a node mentions are looked at.
    const mentioned: string[] = [];
    for (const table of [params, asObject(params.applicationArgs)]) {
      for (const key in table) {
        const name = nameOf.get(key);
        if (name !== undefined && !mentioned.includes(name)) mentioned.push(name);
      }
    }
    for (const name of mentioned) {
      const given = givenValue(params, name, settings[name]);
      const value = given === undefined ? undefined : convertParameter(settings[name], given);
      if (value !== undefined) values[name] = value;
      else if (given !== undefined && !settings[name].estimate) faults.push(faultOf(name, settings[name], given));
    }
    return { values: values as ValuesOf<S>, faults };
  }

  return (params) => {
    const found = known.get(params) ?? read(params);
    known.set(params, found);
    return found;
  };
}

function givenValue(params: Params, name: string, { type, aliases }: Setting): Json | undefined {
  let given = settingValue(params, name);
  for (const alias of aliases ?? []) {
    // Many functions have a `timeout`, so among the arguments that name never means the setting.
    if (alias === "timeout" && asObject(params.applicationArgs)?.timeout !== undefined) continue;
    const other = settingValue(params, alias);
    // An editor adds today's name with its default to a node that was saved with the older name switched on.
    if (given === undefined || (type === "boolean" && asBoolean(other) === true)) given = other;
  }
  return given;
}

/** What the node says under this name, leaving out what is meant for the app itself. */
function settingValue(params: Params, name: string): Json | undefined {
  if (!isOwnArgument(params, name)) return paramValue(params, name);
  const argument = fieldValue(params, "applicationArgs", name);
  if (argument === undefined) return undefined;
  const field = fieldValue(params, "constraintParams", name) ?? fieldValue(params, "componentParams", name);
  const key = keyValue(params, name);
  // Translators repeat every argument as a key of the spec, so only a key that differs can be the setting.
  const repeatsArgument = String(key).toLowerCase() === String(argument).toLowerCase();
  return field ?? (repeatsArgument ? undefined : key);
}

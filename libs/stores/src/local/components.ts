import { type Component, defineStore } from "@freshet/components/component";
import type { Host } from "@freshet/components/host";
import { unsetVariables } from "@freshet/components/path-variables";
import { CONTAINER_STORE, type LocalStore } from "@freshet/components/store";
import type { Fault } from "@freshet/graph/declared-parameters";

const PYDATA = {
  pydata: { type: "json", description: "What the drop holds if it has no producer. Its type decides the encoding." },
} as const;

const DIRNAME = {
  dirname: { type: "string", description: "The folder's path. A relative one starts from the session's folder." },
  check_exists: { type: "boolean", default: false, description: "Fail if it has no producer and does not exist." },
  create_if_missing: { type: "boolean", description: "Set it to false if the producer makes the folder itself." },
} as const;

/** The class in its module, followed by the places where earlier releases and hand-written graphs have it. */
function named(module: string, name: string, ...others: string[]): { dropclass: string; aliases: string[] } {
  const earlier = ["dlg.data.drops", `dlg.data.${module}`, `dlg.drop.data.${module}`, "dlg.drop", "dfms.drop"];
  return {
    dropclass: `dlg.data.drops.${module}.${name}`,
    aliases: [...earlier.map((place) => `${place}.${name}`), ...others],
  };
}

function withPydata(kind: LocalStore["kind"]): (host: Host) => Promise<LocalStore> {
  return async (host) => (await import("./initial-content.ts")).storeWithPydata(kind, host);
}

function checkPaths({ values }: { values: { filepath?: string; dirname?: string } }): Fault[] {
  return [values.dirname, values.filepath].flatMap((path = ""): Fault[] => {
    if (path.includes("\0")) return [{ message: "its path holds a NUL character", remedy: "Remove it." }];
    return unsetVariables(path).map((name) => ({
      message: `its path ${path} uses $${name}, which is not set`,
      remedy: `Set ${name} in the environment of freshet, or change the path.`,
    }));
  });
}

function sharedMemory(names: ReturnType<typeof named>, summary: string): Component {
  return defineStore({ ...names, summary, parameters: PYDATA, load: withPydata("shared-memory") });
}

export const LOCAL_STORES: Component[] = [
  defineStore({
    ...named("memory", "InMemoryDROP", "dlg.data.drops.memory.PythonObjectDROP"),
    summary: "Data in the agent's memory, which spills to disk past the memory budget",
    parameters: PYDATA,
    load: withPydata("memory"),
  }),
  sharedMemory(named("memory", "SharedMemoryDROP"), "Data in shared memory, which other processes read without a copy"),
  sharedMemory(named("plasma", "PlasmaDROP"), "The same as SharedMemory, since Arrow has removed Plasma"),
  sharedMemory(named("plasma", "PlasmaFlightDROP"), "The same as SharedMemory. Every drop can be read by Arrow Flight"),
  defineStore({
    ...named("file", "FileDROP", "dlg.data.drops.json_drop.JsonDROP", "dlg.json_drop.JsonDROP"),
    summary: "A file",
    parameters: {
      filepath: {
        type: "string",
        description:
          "The file's path, or a folder in which it gets a generated name. Relative to the session's folder.",
      },
      dirname: { type: "string", description: "A folder to put before a relative filepath." },
      check_filepath_exists: {
        type: "boolean",
        default: false,
        description: "Fail if it has no producer and does not exist. Otherwise such a file counts as empty.",
      },
      delete_parent_directory: {
        type: "boolean",
        default: false,
        description: "When the file expires, remove its folder too if that is empty.",
      },
      ...PYDATA,
    },
    check: checkPaths,
    load: withPydata("file"),
  }),
  defineStore({
    ...named("directory", "DirectoryDROP"),
    summary: "A folder",
    parameters: DIRNAME,
    check: checkPaths,
    load: async () => ({ kind: "directory" }),
  }),
  defineStore({
    ...named("directorycontainer", "DirectoryContainer"),
    summary: "A folder that completes when its children, the files and folders directly in it, have",
    parameters: DIRNAME,
    check: checkPaths,
    load: async () => CONTAINER_STORE,
  }),
  defineStore({
    ...named("parset_drop", "ParameterSetDROP", "dlg.parset_drop.ParameterSetDROP"),
    summary: "The node's own application arguments, as a configuration file in memory",
    parameters: {
      mode: { type: "string", default: "yaml", description: "The format: yaml, json, toml, ini, YANDA or pickle." },
    },
    async load() {
      const { serializeParameterSet } = await import("./parameter-set.ts");
      return {
        kind: "memory",
        initialContent: async ({ params, values }) => serializeParameterSet(params, values.mode),
      };
    },
  }),
  defineStore({
    ...named("data_base", "NullDROP"),
    summary: "Keeps nothing. It orders apps, or passes a stream from one to the next",
    parameters: {},
    load: async () => ({ kind: "null" }),
  }),
  defineStore({
    ...named("data_base", "EndDROP"),
    summary: "Keeps nothing, and ends the session when it completes",
    parameters: {},
    endsSession: true,
    load: async () => ({ kind: "null" }),
  }),
  defineStore({
    dropclass: "dlg.data.drops.environmentvar_drop.EnvironmentVarDROP",
    aliases: ["dlg.environmentvar_drop.EnvironmentVarDROP"],
    summary: "Holds its fields as a JSON object.",
    parameters: {},
    async load() {
      const { environmentVariables } = await import("@freshet/graph/drop-specs/environment");
      return {
        kind: "memory",
        initialContent: async ({ params }) => Buffer.from(JSON.stringify(environmentVariables(params))),
      };
    },
  }),
];

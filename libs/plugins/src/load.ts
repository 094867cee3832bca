import { statSync } from "node:fs";
import { resolve } from "node:path";
import { type Component, defineApp, defineStore } from "@freshet/components/component";
import { InputError, messageOf, type Problem } from "@freshet/input/problems";
import { appProxy } from "./app-proxy.ts";
import type { Declarations } from "./declaration.ts";
import { storeProxy } from "./store-proxy.ts";
import { PluginThread, PluginThreads } from "./thread.ts";

const IMPORT_SECONDS = 60;

/**
 * The components that these modules declare, none of which may have the name of a built-in one. Throws an InputError
 * with everything that is wrong with them. `addListeners` is told of each module that has listeners.
 */
export async function loadPlugins(
  paths: string[],
  builtIn: readonly Component[],
  addListeners?: (file: string) => void,
): Promise<Component[]> {
  const components: Component[] = [];
  const problems: Problem[] = [];
  const declaredIn = new Map(builtIn.flatMap(namesOf).map((name) => [name, "Freshet itself"]));
  for (const [file, path] of new Map(paths.map((path) => [resolve(path), path]))) {
    const report = (place: string, message: string, remedy: string): void => {
      problems.push({ file: path, place, message, remedy });
    };
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
      report("", "there is no such file", "Give the path of the plug-in's JavaScript module.");
      continue;
    }
    let declarations: Declarations;
    try {
      declarations = await describe(file);
    } catch (error) {
      report("", `cannot be imported: ${messageOf(error)}`, `Run "node ${path}" to see where it fails.`);
      continue;
    }
    for (const { place, message } of declarations.mistakes) {
      report(
        place,
        message,
        "Export { apps, stores, listeners } as the default, in the form that docs/plugins.md gives.",
      );
    }
    if (declarations.listeners.length > 0) addListeners?.(file);
    for (const component of componentsOf(file, declarations)) {
      components.push(component);
      for (const name of namesOf(component)) {
        const earlier = declaredIn.get(name);
        if (earlier) report(name, `is already declared in ${earlier}`, "Give each component a name of its own.");
        declaredIn.set(name, path);
      }
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  return components;
}

function namesOf({ dropclass, aliases = [] }: Component): string[] {
  return [dropclass, ...aliases];
}

/** Even importing a module runs its code, so that happens in a thread too. */
async function describe(file: string): Promise<Declarations> {
  const thread = new PluginThread();
  const signal = AbortSignal.timeout(IMPORT_SECONDS * 1000);
  try {
    const print = (_: string, text: Buffer): boolean => process.stderr.write(text);
    return (await thread.perform({ kind: "describe", file }, { signal, print })) as Declarations;
  } catch (error) {
    throw signal.aborted ? new Error(`it was still running after ${IMPORT_SECONDS} s`) : error;
  } finally {
    thread.end();
  }
}

function componentsOf(file: string, { apps, stores }: Declarations): Component[] {
  return [
    ...apps.map((app) =>
      defineApp({
        ...app,
        effects: () => "it is a plug-in, whose effects are not known",
        load: async (host) => appProxy(host.shared(PluginThreads), file, app.dropclass),
      }),
    ),
    ...stores.map((store) => defineStore({ ...store, load: async (host) => storeProxy(host, file, store) })),
  ];
}

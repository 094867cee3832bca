import { SessionOptions } from "@freshet/api/session";
import type { App } from "@freshet/components/app";
import type { AppComponent, Component } from "@freshet/components/component";
import { type Fault, readParameters } from "@freshet/graph/declared-parameters";
import { type Demand, demandOf } from "@freshet/graph/demand";
import type { DropTemplate } from "@freshet/graph/graph";
import { type AppSettings, dataSettings } from "@freshet/graph/settings";
import type { Counts } from "@freshet/input/counts";
import { inputError, messageOf } from "@freshet/input/problems";
import { appRules, dataRules, settingsOfApp } from "../components/node-rules.ts";
import type { Registry } from "../components/registry.ts";
import { STAND_IN_APP, STAND_IN_STORE } from "../components/stand-ins.ts";
import type { Rules } from "../core/rules.ts";
import type { DataNode } from "../data/data-plane.ts";

export interface AppNode {
  readonly isApp: true;
  readonly rules: Rules;
  readonly component: AppComponent;
  readonly app: App;
  readonly values: Record<string, unknown>;
  readonly demand: Demand;
  readonly settings: AppSettings;
}

/** A logical node, with its component loaded and its parameters read once for all its instances. */
export type Node = AppNode | (DataNode & { readonly isApp: false; readonly rules: Rules });

/** `runsHere` is false for an app whose instances are all elsewhere; its class need not work on this host. */
export async function resolveNode(
  template: DropTemplate,
  registry: Registry,
  { simulate, keepData }: SessionOptions,
  runsHere: boolean,
  sessionLimits?: Counts,
): Promise<Node> {
  const { dropclass, params } = template;
  const component = await componentOf(template, registry, simulate, runsHere);
  const { values } = readParameters(component.parameters, params);
  if (!component.isApp) {
    const rules = dataRules(component, dataSettings(simulate ? {} : params), keepData);
    return { isApp: false, rules, dropclass, params, values, store: await registry.load(component) };
  }
  const app = await registry.load(runsHere ? component : STAND_IN_APP);
  const settings = settingsOfApp(component, simulate ? {} : params);
  const asked = demandOf(params, sessionLimits);
  const demand = component.waits ? { ...asked, cpus: 0 } : asked;
  return { isApp: true, rules: appRules(settings), component, app, values, demand, settings };
}

/** Does the slow part of getting a node's app ready, such as pulling its image. Gives what went wrong. */
export async function prepareNode(template: DropTemplate, registry: Registry, signal: AbortSignal): Promise<Fault[]> {
  try {
    const node = await resolveNode(template, registry, SessionOptions.create(), true);
    if (node.isApp) await node.app.prepare?.(node.values, signal);
    return [];
  } catch (error) {
    signal.throwIfAborted();
    return [{ message: messageOf(error), remedy: "" }];
  }
}

async function componentOf(
  template: DropTemplate,
  registry: Registry,
  simulate: boolean,
  runsHere: boolean,
): Promise<Component> {
  if (simulate) return template.isApp ? STAND_IN_APP : STAND_IN_STORE;
  const component = await registry.find(template.dropclass);
  if (component) return component;
  if (template.isApp && !runsHere) return STAND_IN_APP;
  throw inputError(
    `the ${registry.whyMissing(template.dropclass)}`,
    "Name its module with --plugin, or its interpreter with --python: to this command, or if a stack is running, wherever its agents are started.",
  );
}

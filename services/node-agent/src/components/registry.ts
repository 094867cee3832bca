import type { Component as ComponentMessage } from "@freshet/api/node_agent";
import type { App } from "@freshet/components/app";
import type { AppComponent, Component, StoreComponent } from "@freshet/components/component";
import type { Host } from "@freshet/components/host";
import type { Store } from "@freshet/components/store";
import { type Fault, readParameters } from "@freshet/graph/declared-parameters";
import type { DropTemplate } from "@freshet/graph/graph";
import { contestedNames, openEndedArguments, withOwnArguments } from "@freshet/graph/own-arguments";
import { settingFaults } from "@freshet/graph/settings";
import { messageOf } from "@freshet/input/problems";
import { declares } from "./node-rules.ts";

const lastPart = (dropclass: string): string => dropclass.slice(dropclass.lastIndexOf(".") + 1).toLowerCase();

/** The components of one agent, by class name. */
export class Registry {
  private readonly components: readonly Component[];
  private readonly host: Host;
  private readonly byName = new Map<string, Component>();
  private readonly refusals = new Map<string, string>();
  private readonly loaded = new Map<Component, Promise<App | Store>>();

  constructor(components: readonly Component[], host: Host) {
    this.components = components;
    this.host = host;
    for (const component of components) {
      for (const name of [component.dropclass, ...(component.aliases ?? [])]) this.byName.set(name, component);
    }
  }

  async find(dropclass: string): Promise<Component | undefined> {
    for (const component of this.byName.has(dropclass) ? [] : this.components) {
      const answer = await component.adopts?.(dropclass, this.host);
      if (!answer) continue;
      if (answer === true) this.byName.set(dropclass, component);
      else this.refusals.set(dropclass, answer.reason);
      break;
    }
    return this.byName.get(dropclass);
  }

  /** Whether it knows the class without asking any component to adopt it. */
  has(dropclass: string): boolean {
    return this.byName.has(dropclass);
  }

  /** Why `find` gave nothing. */
  whyMissing(dropclass: string): string {
    const reason = this.refusals.get(dropclass);
    return `drop class "${dropclass}" ${reason ? `cannot be loaded: ${reason.replace(/\.$/, "")}` : "is unknown"}`;
  }

  load(component: AppComponent): Promise<App>;
  load(component: StoreComponent): Promise<Store>;
  load(component: Component): Promise<App | Store> {
    let loading = this.loaded.get(component);
    if (!loading) {
      loading = component.load(this.host);
      this.loaded.set(component, loading);
      // The caller gets the failure. What is missing may be installed before the next session.
      loading.catch(() => this.loaded.delete(component));
    }
    return loading;
  }

  describe(): Promise<ComponentMessage[]> {
    return Promise.all(
      this.components.map(async (component) => {
        const reason = (await this.whyUnavailable(component)) ?? "";
        const { dropclass, aliases = [], isApp, summary } = component;
        const parameters = Object.entries(component.parameters).map(([name, parameter]) => ({
          name,
          type: parameter.type,
          description: parameter.description,
          defaultJson: JSON.stringify(parameter.default) ?? "",
          required: parameter.required ?? false,
          options: [...(parameter.options ?? [])],
        }));
        const streaming = component.isApp && component.streaming === true;
        return { dropclass, aliases: [...aliases], isApp, summary, parameters, available: !reason, reason, streaming };
      }),
    );
  }

  /** For each node, what would keep it from running here. */
  async check(templates: readonly DropTemplate[]): Promise<Fault[][]> {
    const classes = new Map<string, Component | Fault>();
    const faults: Fault[][] = [];
    for (const template of templates) {
      const found = classes.get(template.dropclass) ?? (await this.checkClass(template.dropclass));
      classes.set(template.dropclass, found);
      faults.push("remedy" in found ? [found] : await this.checkNode(found, template));
    }
    return faults;
  }

  /** For each node, those of its contested names that its app takes itself. */
  async ownArgumentsOfEach(templates: readonly DropTemplate[]): Promise<string[][]> {
    const found: string[][] = [];
    for (const template of templates) found.push(await this.ownArguments(template));
    return found;
  }

  private async ownArguments(template: DropTemplate): Promise<string[]> {
    const { dropclass, params } = template;
    const names = contestedNames(template);
    if (names.length === 0) return [];
    const component = await this.find(dropclass);
    if (!component?.isApp) return openEndedArguments(names, params);
    const { values, faults } = readParameters(component.parameters, params);
    const taken = faults.length === 0 ? await component.takes?.(names, { values, params, dropclass }, this.host) : [];
    return names.filter((name) => declares(component, name) || taken?.includes(name));
  }

  private async checkClass(dropclass: string): Promise<Component | Fault> {
    const component = await this.find(dropclass);
    if (!component) {
      const similar = this.components.find((known) => lastPart(known.dropclass) === lastPart(dropclass));
      const hint = similar ? `Did you mean ${similar.dropclass}? ` : "";
      return {
        message: dropclass === "" ? "it has no drop class" : `its ${this.whyMissing(dropclass)}`,
        remedy: `${hint}\`freshet components\` lists the classes. One of your own needs --plugin, or --python with an interpreter that can import it.`,
      };
    }
    const reason = await this.whyUnavailable(component);
    if (reason === undefined) return component;
    return {
      message: `${dropclass} cannot run on ${this.host.settings.name}: ${reason}`,
      remedy: "Provide what is missing there, or try the graph's shape with --simulate.",
    };
  }

  private async checkNode(component: Component, template: DropTemplate): Promise<Fault[]> {
    const { isApp, dropclass, params } = template;
    if (component.isApp !== isApp) {
      const [is, wanted] = isApp ? ["a data class", "an app"] : ["an app class", "a data drop"];
      return [{ message: `${dropclass} is ${is}, but the node is ${wanted}`, remedy: "Change its dropclass." }];
    }
    const { values, faults } = readParameters(component.parameters, params);
    if (faults.length === 0)
      faults.push(...((await component.check?.({ values, params, dropclass }, this.host)) ?? []));
    if (settingFaults(template).length === 0) return faults;
    // A graph that is only being validated has not been settled yet, so the value may be the app's own.
    const settled = withOwnArguments(params, await this.ownArguments(template));
    return [...faults, ...settingFaults({ isApp, params: settled })];
  }

  private async whyUnavailable(component: Component): Promise<string | undefined> {
    return component.unavailable?.(this.host).catch(messageOf);
  }
}

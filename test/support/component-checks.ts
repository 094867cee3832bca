import type { AppContext } from "@freshet/components/app";
import type { Component } from "@freshet/components/component";
import type { Host } from "@freshet/components/host";
import { type Fault, readParameters } from "@freshet/graph/declared-parameters";
import type { Params } from "@freshet/graph/graph";
import { onTestFinished } from "vitest";
import { commandHost } from "./command-host.ts";
import { scratchDir } from "./scratch.ts";

export function testHost(): Host {
  const host = commandHost(scratchDir());
  onTestFinished(() => host.close());
  return host;
}

/** By its class name, or the last part of it. */
export function componentNamed(components: readonly Component[], name: string): Component {
  const component = components.find(({ dropclass }) => `.${dropclass}`.endsWith(`.${name}`));
  if (!component) throw new Error(`There is no ${name}.`);
  return component;
}

export async function checked(
  component: Component,
  params: Params,
  host: Host,
): Promise<{ values: AppContext["values"]; faults: readonly Fault[] }> {
  const { values, faults } = readParameters(component.parameters, params);
  if (faults.length > 0) return { values, faults };
  return { values, faults: (await component.check?.({ values, params, dropclass: component.dropclass }, host)) ?? [] };
}

export async function checkedValues(component: Component, params: Params, host: Host): Promise<AppContext["values"]> {
  const { values, faults } = await checked(component, params, host);
  if (faults.length > 0) throw new Error(faults.map(({ message, remedy }) => `${message}. ${remedy}`).join("\n"));
  return values;
}

// What the translator leaves on an app in a Scatter that has `items`. Each copy of such an app has its own template.

import type { Params } from "./graph.ts";
import { asObject } from "./params.ts";

/** The text that `{item}`, `{item.stem}` or the like stands for in this copy's command. */
export function itemText({ item_values: values }: Params, placeholder: string): string | undefined {
  const text = asObject(values)?.[placeholder];
  return typeof text === "string" ? text : undefined;
}

/** The files that a pattern has matched for this copy, if the app names them. It may read them without a link. */
export function itemFiles({ item_files: files }: Params): string[] {
  return Array.isArray(files) ? files.map(String) : [];
}

import { holdsVariables } from "../categories.ts";
import { componentsOf, type Field, type LogicalGraph } from "../logical-graph.ts";

/** `{name}`, but not a shell's `${name}` or a template's `~{name}`. */
const REFERENCE = /(?<![$~])\{([^{}]+)\}/g;

/** What EAGLE gives every data node, which says nothing about the rest of the graph. */
const OWN_FIELDS = new Set(["dropclass", "base_name", "data_volume", "group_end", "persist", "streaming", "dummy"]);

/** Puts the graph's global variables into the fields that refer to them. A whole-field reference keeps its type. */
export function applyGlobals(graph: LogicalGraph): void {
  const globals = new Map<string, Field>();
  for (const node of graph.nodes.filter(holdsVariables)) {
    for (const field of node.fields) {
      if (field.usage === "NoPort" && !OWN_FIELDS.has(field.name)) globals.set(field.name, field);
    }
  }
  if (globals.size === 0) return;
  for (const component of componentsOf(graph)) {
    if (holdsVariables(component)) continue;
    for (const field of component.fields) {
      if (typeof field.value !== "string") continue;
      const whole = globals.get(/^\{(.*)\}$/.exec(field.value)?.[1] ?? "");
      if (whole) Object.assign(field, { value: whole.value, type: whole.type, exact: whole.exact });
      else {
        field.value = field.value.replace(REFERENCE, (reference, name) => {
          const value = globals.get(name)?.exact ?? globals.get(name)?.value;
          return value === undefined ? reference : typeof value === "string" ? value : JSON.stringify(value);
        });
      }
    }
  }
}

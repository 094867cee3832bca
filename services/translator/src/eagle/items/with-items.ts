import { textOf } from "@freshet/graph/drop-specs/text";
import type { DropTemplate, Json, PhysicalGraph } from "@freshet/graph/graph";
import { givenPath, pathKindOf } from "@freshet/graph/paths";
import { listed } from "@freshet/input/listing";
import type { Findings } from "../findings.ts";
import type { Items } from "../logical-graph.ts";
import { chainOf, indexIn, type Outline, type Scope, type Step } from "../outline.ts";
import { fillTemplate, withoutSource } from "./fill-template.ts";
import { partsOf, type Reference, referencesIn, textOfItem } from "./references.ts";

const PATH_FIELDS = ["filepath", "dirname"];
const DOCKER_PATH_FIELDS = ["workingDir", "additionalBindings"];

/** A reference, with the Scatter that it means. */
interface Use extends Reference {
  readonly scope: Scope;
  readonly items: Items;
}

/**
 * Fills `{item}` into the nodes that name it. Parameters belong to templates, so such a node gets a template for each
 * item. A copy's parameters then say what it works on, and nothing in them depends on its position.
 */
export function withItems(graph: PhysicalGraph, { steps, scopes, findings }: Outline): PhysicalGraph {
  if (scopes.every(({ items }) => !items)) return graph;
  const templates = [...graph.templates];
  const templateOf = graph.templateOf.slice();
  let first = 0;
  for (const [index, step] of steps.entries()) {
    const uses = usesOf(step, graph.templates[index], findings);
    const pathFields = pathFieldsOf(step, graph.templates[index]);
    const made = new Map<string, number>();
    for (let instance = 0; uses.length > 0 && instance < step.scope.total; instance++) {
      const shared = graph.templateOf[first + instance];
      const positions = uses.map(({ scope }) => indexIn(scope, step.scope, instance));
      const key = `${shared} ${positions}`;
      if (!made.has(key)) {
        // The first copy takes the place of the shared template, so that none is left with a placeholder in it.
        const own = templates[shared] === graph.templates[shared] ? shared : templates.length;
        templates[own] = copyOf(graph.templates[shared], { step, uses, positions, pathFields, findings });
        made.set(key, own);
      }
      templateOf[first + instance] = made.get(key) as number;
    }
    if (step.inputs.length > 0 && namesItemInPath(graph.templates[index], uses)) {
      warnOfSharedPath(
        step,
        [...made.values()].map((own) => pathOf(templates[own])),
        findings,
      );
    }
    first += step.scope.total;
  }
  return { ...graph, templates, templateOf };
}

/** The references of a node that mean a Scatter around it. Of two Scatters with one name for their items, the inner wins. */
function usesOf(step: Step, { name, params }: DropTemplate, findings: Findings): Use[] {
  function resolved(value: Json | undefined): Use[] {
    return referencesIn(value).flatMap((reference) => {
      const scope = chainOf(step.scope).find(({ items }) => items?.name === reference.name);
      return scope?.items?.values.length ? { ...reference, scope, items: scope.items } : [];
    });
  }
  const uses = new Map(resolved([name, withoutSource(params) as Json]).map((use) => [use.written, use]));
  const [inSource] = resolved(params.func_code);
  if (inSource && uses.size === 0) {
    const remedy = `Give the function an argument, and set that to {${inSource.written}}.`;
    findings.warning(step.component, `{${inSource.written}} is not filled in within func_code`, remedy);
  }
  return [...uses.values()];
}

function pathFieldsOf({ isApp, outputs }: Step, { dropclass, params }: DropTemplate): Set<string> {
  if (!isApp) return new Set(PATH_FIELDS);
  const handedOn = outputs.filter(({ targetPort }) => PATH_FIELDS.includes(targetPort));
  // An application argument may also be named in the command, where it would be read as shell syntax.
  const own = dropclass.endsWith(".DockerApp") ? DOCKER_PATH_FIELDS : [];
  const isNamedInCommand = (field: string): boolean => textOf(params.command).includes(`{${field}}`);
  return new Set([...handedOn.map(({ sourcePort }) => sourcePort), ...own.filter((field) => !isNamedInCommand(field))]);
}

interface Copy {
  step: Step;
  uses: readonly Use[];
  /** For each use, which of its Scatter's items this copy has. */
  positions: readonly number[];
  pathFields: ReadonlySet<string>;
  findings: Findings;
}

function copyOf(template: DropTemplate, { step, uses, positions, pathFields, findings }: Copy): DropTemplate {
  const bindings = new Map<string, Json>();
  const files = new Set<string>();
  for (const [at, { written, part, items }] of uses.entries()) {
    const item = items.values[positions[at]];
    const value = part === undefined ? item : partsOf(item).get(part);
    if (value === undefined) refuseMissingPart(step, written, item, findings);
    else bindings.set(written, value);
    if (items.areFiles) files.add(String(item));
  }
  function refuse(field: string): void {
    const remedy = "Let the item be the whole of a field, or put it between double quotes in valid JSON.";
    findings.problem(step.component, `an item cannot be put into ${field}, since it would be read as code`, remedy);
  }
  const filled = fillTemplate(template, { bindings, pathFields, refuse });
  return step.isApp && files.size > 0 ? { ...filled, params: { ...filled.params, item_files: [...files] } } : filled;
}

function refuseMissingPart({ component }: Step, written: string, item: Json, findings: Findings): void {
  const [name] = written.split(".");
  const choices = [name, ...[...partsOf(item).keys()].map((part) => `${name}.${part}`)].map((each) => `{${each}}`);
  const remedy = `The item ${textOfItem(item).slice(0, 100)} has ${listed(choices, 10)}.`;
  findings.problem(component, `it names {${written}}, which not every item has`, remedy);
}

function pathOf({ isApp, dropclass, params }: DropTemplate): string {
  const kind = isApp ? undefined : pathKindOf(dropclass);
  return kind === "file" ? givenPath(kind, params) : "";
}

function namesItemInPath(template: DropTemplate, uses: readonly Use[]): boolean {
  const path = pathOf(template);
  return !path.endsWith("/") && uses.some(({ written }) => path.includes(`{${written}}`));
}

function warnOfSharedPath({ component }: Step, paths: readonly string[], findings: Findings): void {
  const shared = paths.toSorted().find((path, at, sorted) => path === sorted[at + 1]);
  if (shared === undefined) return;
  const message = `several items give it the path ${shared}, so each copy writes a numbered file beside that`;
  findings.warning(component, message, "Name the file after a part of the item that tells them apart.");
}

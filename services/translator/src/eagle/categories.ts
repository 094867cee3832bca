import { classOfStorage, currentClass, isDataClass } from "@freshet/graph/drop-specs/classes";
import { textOf } from "@freshet/graph/drop-specs/text";
import { type Component, type LogicalNode, settingOf } from "./logical-graph.ts";

export type ConstructKind = "Scatter" | "Gather" | "GroupBy" | "Loop" | "MKN" | "SubGraph" | "Service";

/** What becomes of a node. A "frame" only groups others in the drawing, and a "note" leaves nothing behind. */
export type Role = ConstructKind | "drop" | "frame" | "note";

const ROLES = new Map<string, Role>([
  ["scatter", "Scatter"],
  ["splitdata", "Scatter"],
  ["gather", "Gather"],
  ["datagather", "Gather"],
  ["groupby", "GroupBy"],
  ["loop", "Loop"],
  ["mkn", "MKN"],
  ["subgraph", "SubGraph"],
  ["service", "Service"],
  ["exclusiveforcenode", "frame"],
  ["exclusiveforce", "frame"],
  ...["comment", "description", "start", "variables", "globalvariable", "globalvariables"].map(
    (category): [string, Role] => [category, "note"],
  ),
]);

export function roleOf(node: LogicalNode): Role {
  return ROLES.get(node.category.toLowerCase()) ?? (node.isGroup ? "frame" : "drop");
}

export function isExclusiveForce({ category }: Component): boolean {
  return /^exclusiveforce(node)?$/i.test(category);
}

export function holdsVariables({ category }: Component): boolean {
  return /^(global|environment)?var(iable)?s?$/i.test(category);
}

export const SLEEP_APP = "dlg.apps.simple.SleepApp";

const APP_CLASSES = new Map([
  ["bashshellapp", "dlg.apps.bash_shell_app.BashShellApp"],
  ["docker", "dlg.apps.dockerapp.DockerApp"],
  ["dynlibapp", "dlg.apps.dynlib.DynlibApp"],
  ["dynlibprocapp", "dlg.apps.dynlib.DynlibProcApp"],
  ["mpi", "dlg.apps.mpi.MPIApp"],
  ["pyfuncapp", "dlg.apps.pyfunc.PyFuncApp"],
  ["pythonmemberfunction", "dlg.apps.pyfunc.PyFuncApp"],
]);

function dataClassOf(category: string): string | undefined {
  return classOfStorage(/^(data|pythonobject)$/i.test(category) ? "memory" : category);
}

export function isAppComponent(component: Component): boolean {
  const { category, categoryType } = component;
  if (category === "" && categoryType === "") return !isDataClass(textOf(settingOf(component, ...CLASS_FIELDS)));
  return categoryType === "Application" || (categoryType !== "Data" && dataClassOf(category) === undefined);
}

export const CLASS_FIELDS = ["dropclass", "appclass", "application_class", "dataclass", "data_class"];

/** The class that a component names, or else its category's. Undefined for an app that is only a sketch. */
export function classOf(component: Component): string | undefined {
  const named = settingOf(component, ...CLASS_FIELDS);
  if (typeof named === "string" && named.trim()) return currentClass(named);
  if (!isAppComponent(component)) return dataClassOf(component.category) ?? component.category;
  const isFunction = settingOf(component, "func_name", "func_code") !== undefined;
  return APP_CLASSES.get(component.category.toLowerCase()) ?? (isFunction ? APP_CLASSES.get("pyfuncapp") : undefined);
}

/** Whether the class runs a command line with placeholders in it: in bash, under MPI or in a container. */
export function isCommandClass(dropclass: string): boolean {
  return /^(dlg|dfms)\.apps\.(bash_shell_app|mpi|dockerapp)\./.test(dropclass);
}

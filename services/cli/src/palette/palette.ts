import type { Component } from "@freshet/api/node_agent";
import { APP_SETTINGS, DATA_SETTINGS } from "@freshet/graph/settings";
import { VERSION } from "@freshet/installation/paths";
import { CONSTRUCTS } from "./constructs.ts";
import {
  APP_PORTS,
  classField,
  DATA_PORTS,
  field,
  type NodeSketch,
  paletteNode,
  parameterField,
  settingFields,
  shortName,
} from "./nodes.ts";

/** EAGLE picks a node's icon and checks by its category. Other classes are a plain app, or plain data. */
const CATEGORIES: [RegExp, string][] = [
  [/^dlg\.apps\.bash_shell_app\./, "BashShellApp"],
  [/^dlg\..*\.DockerApp$/, "Docker"],
  [/^dlg\..*\.DynlibProcApp$/, "DynlibProcApp"],
  [/^dlg\.apps\.dynlib\./, "DynlibApp"],
  [/^dlg\..*\.MPIApp$/, "Mpi"],
  [/^dlg\..*\.PyFuncApp$/, "PyFuncApp"],
  [/^dlg\..*\.PyMemberApp$/, "PythonMemberFunction"],
  [/^dlg\..*Branch\w*$/, "Branch"],
  [/^dlg\..*\.(InMemory|Null)DROP$/, "Memory"],
  [/^dlg\..*\.(SharedMemory|Plasma|PlasmaFlight)DROP$/, "SharedMemory"],
  [/^dlg\..*\.FileDROP$/, "File"],
  [/^dlg\..*\.Directory\w+$/, "Directory"],
  [/^dlg\..*\.ParameterSetDROP$/, "ParameterSet"],
  [/^dlg\..*\.NgasDROP$/, "NGAS"],
  [/^dlg\..*\.S3DROP$/, "S3"],
  [/^dlg\..*\.RDBMSDrop$/, "RDBMS"],
];

/** The fields of every node: the engine's settings, and what EAGLE needs for its constructs and links. */
const APP_FIELDS = [
  ...settingFields(APP_SETTINGS),
  field("group_start", "Boolean", false, "Whether a Loop's round starts with it."),
  ...APP_PORTS,
];

const DATA_FIELDS = [
  ...settingFields(DATA_SETTINGS),
  field("group_end", "Boolean", false, "Whether a Loop's round ends with it."),
  field("streaming", "Boolean", false, "Whether its consumers read while it is written."),
  ...DATA_PORTS,
];

function sketchOf({ dropclass, isApp, summary, parameters }: Component): NodeSketch {
  const own = parameters.map(parameterField);
  const usual = (isApp ? APP_FIELDS : DATA_FIELDS).filter(({ name }) => !own.some((other) => other.name === name));
  return {
    key: dropclass,
    name: shortName(dropclass),
    description: summary,
    category: CATEGORIES.find(([pattern]) => pattern.test(dropclass))?.[1] ?? (isApp ? "DALiuGEApp" : "Data"),
    categoryType: isApp ? "Application" : "Data",
    fields: [...own, classField(dropclass), ...usual],
  };
}

/** An EAGLE palette of these components and of the constructs. The same components give the same bytes. */
export function paletteOf(components: readonly Component[], fileName: string): object {
  const nodeDataArray = [...components.map(sketchOf), ...CONSTRUCTS].map(paletteNode);
  const modelData = {
    filePath: fileName,
    fileType: "Palette",
    schemaVersion: "OJS",
    shortDescription: "Freshet's components",
    detailedDescription: "The apps, data drops and constructs of a Freshet installation.",
    generatorName: "Freshet",
    generatorVersion: VERSION,
    generatorCommitHash: "",
    readonly: true,
    numLGNodes: nodeDataArray.length,
    repoService: "File",
    repo: "",
    repoBranch: "",
    repositoryUrl: "",
    commitHash: "",
    downloadUrl: "",
    signature: "",
    lastModifiedName: "",
    lastModifiedEmail: "",
    lastModifiedDatetime: 0,
  };
  return { modelData, nodeDataArray, linkDataArray: [] };
}

const DATA = "dlg.data.drops";

/** The data classes of today's DALiuGE, by the storage name that older specs and EAGLE's categories use. */
const CLASS_OF_STORAGE = new Map([
  ["file", `${DATA}.file.FileDROP`],
  ["directory", `${DATA}.directory.DirectoryDROP`],
  ["memory", `${DATA}.memory.InMemoryDROP`],
  ["sharedmemory", `${DATA}.memory.SharedMemoryDROP`],
  ["plasma", `${DATA}.memory.SharedMemoryDROP`],
  ["plasmaflight", `${DATA}.memory.SharedMemoryDROP`],
  ["null", `${DATA}.data_base.NullDROP`],
  ["end", `${DATA}.data_base.EndDROP`],
  ["ngas", `${DATA}.ngas.NgasDROP`],
  ["s3", `${DATA}.s3_drop.S3DROP`],
  ["rdbms", `${DATA}.rdbms.RDBMSDrop`],
  ["json", `${DATA}.json_drop.JsonDROP`],
  ["parameterset", `${DATA}.parset_drop.ParameterSetDROP`],
  ["environmentvariables", `${DATA}.environmentvar_drop.EnvironmentVarDROP`],
  ["environmentvars", `${DATA}.environmentvar_drop.EnvironmentVarDROP`],
]);

export const CONTAINER_CLASS = `${DATA}.container.ContainerDROP`;

/** Classes that have moved between DALiuGE's modules, by their own name. */
const MOVED = new Map(
  [
    ...CLASS_OF_STORAGE.values(),
    CONTAINER_CLASS,
    `${DATA}.directorycontainer.DirectoryContainer`,
    "dlg.apps.app_base.BarrierAppDROP",
    "dlg.apps.app_base.InputFiredAppDROP",
    "dlg.apps.app_base.AppDROP",
  ].map((dropclass) => [dropclass.slice(dropclass.lastIndexOf(".") + 1), dropclass]),
);

const FORMER_MODULE = /^dlg\.(?:drop|data(?:\.drops)?(?:\.\w+)?|\w+_drop)\.(\w+)$/;

/** Today's name of a drop class. Names that are not DALiuGE's own are left alone. */
export function currentClass(dropclass: string): string {
  const name = dropclass.trim().replace(/^dfms\./, "dlg.");
  const own = FORMER_MODULE.exec(name)?.[1] ?? "";
  return MOVED.get(own) ?? (/^Plasma(Flight)?DROP$/.test(own) ? `${DATA}.memory.SharedMemoryDROP` : name);
}

export function classOfStorage(storage: string): string | undefined {
  return CLASS_OF_STORAGE.get(storage.toLowerCase());
}

/** Whether this is one of the data classes of DALiuGE or Freshet. A user's own class does not show its kind. */
export function isDataClass(dropclass: string): boolean {
  return /^(dlg|freshet)\.data\./.test(currentClass(dropclass));
}

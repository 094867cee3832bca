import type { DropTemplate } from "@freshet/graph/graph";
import { paramValue } from "@freshet/graph/params";

/** The logical file that a data node names, by a `filepath` of `lfn:NAME`. */
export function logicalName({ isApp, params }: DropTemplate): string | undefined {
  const path = isApp ? undefined : paramValue(params, "filepath");
  return typeof path === "string" ? /^lfn:(?:\/\/)?(.+)$/s.exec(path)?.[1] : undefined;
}

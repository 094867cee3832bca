import type { EagleOptions } from "@freshet/api/eagle";
import type { DropTemplate, Json, Params } from "@freshet/graph/graph";
import { asObject, paramValue } from "@freshet/graph/params";
import { appSettings } from "@freshet/graph/settings";

const DEFAULT_SECONDS = 2;

/** Applies `--app` and `--zerorun` to a template. */
export function withStandIns(template: DropTemplate, options: EagleOptions | undefined): DropTemplate {
  if (!template.isApp || !options) return template;
  let { dropclass, params } = template;
  if (options.app) {
    dropclass = options.app;
    params = withValue(params, "sleep_time", appSettings(params).execution_time ?? DEFAULT_SECONDS);
  }
  if (options.zeroRun) {
    for (const name of ["sleep_time", "sleepTime"]) {
      if (paramValue(params, name) !== undefined) params = withValue(params, name, 0);
    }
  }
  return { ...template, dropclass, params };
}

/** DALiuGE prefers an application argument to the spec's own key, so both are set. */
function withValue(params: Params, name: string, value: Json): Params {
  const table = asObject(params.applicationArgs);
  const entry = asObject(table?.[name]);
  return { ...params, [name]: value, ...(entry && { applicationArgs: { ...table, [name]: { ...entry, value } } }) };
}

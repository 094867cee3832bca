import type { Params } from "./graph.ts";
import { dataSettings } from "./settings.ts";

/** Whether a data drop is to outlive its use. */
export function persists(params: Params): boolean {
  return dataSettings(params).persist;
}

/** Whether a data class throws away what is written to it. */
export function keepsNothing(dropclass: string): boolean {
  return /^dlg\.data\.drops\.data_base\.(Null|End)DROP$/.test(dropclass);
}

/** Whether a recorded location is in a store that every host can reach. */
export function isExternal(location: string): boolean {
  return location !== "" && !location.startsWith("/");
}

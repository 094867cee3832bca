import { DropState } from "@freshet/api/graph";
import type { Content } from "@freshet/api/session";
import { isExternal } from "../drop-rules.ts";
import { dropStateName } from "../states.ts";

/** What an input counts as in an app's work. Empty if nothing tells it from other content. */
export function identityOf(state: DropState, content: Content | undefined): string {
  if (state !== DropState.COMPLETED) return dropStateName(state);
  if (!content) return "";
  const { hash, location, size, checksum } = content;
  if (isExternal(location)) return `${location} ${size} ${checksum}`;
  return location === "" && size === 0 ? "empty" : (hash ?? "");
}

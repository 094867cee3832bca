import { EVENT_ID, type Event } from "js-yaml";
import type { Path } from "./entry.ts";

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** Where the value at a path starts, or the nearest one around it that the text spells out. */
export function offsetOf(text: string, events: Event[], path: Path): number {
  const startOf = (event: Event): number =>
    "start" in event ? event.start : "valueStart" in event ? event.valueStart : -1;
  const after = (first: number): number => {
    let at = first;
    for (let depth = 0; at === first || depth > 0; at++) {
      if (events[at].type === EVENT_ID.POP) depth--;
      else if ("start" in events[at]) depth++;
    }
    return at;
  };
  let node = 1;
  let offset = 0;
  for (const step of path) {
    if (!events[node] || !("start" in events[node])) break;
    const isMapping = events[node].type === EVENT_ID.MAPPING;
    const matches = (event: Event, index: number): boolean =>
      isMapping ? "valueStart" in event && text.slice(event.valueStart, event.valueEnd) === step : index === step;
    let at = node + 1;
    for (let index = 0; events[at].type !== EVENT_ID.POP && !matches(events[at], index); index++) {
      at = isMapping ? after(after(at)) : after(at);
    }
    if (events[at].type === EVENT_ID.POP) break;
    offset = Math.max(offset, startOf(events[at]));
    node = isMapping ? after(at) : at;
  }
  return offset;
}

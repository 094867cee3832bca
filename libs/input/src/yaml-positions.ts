import { EVENT_ID, type Event, parseEvents } from "js-yaml";

/** Keys and list positions, from the top of a document down. */
export type YamlPath = readonly (string | number)[];

export function lineAt(text: string, offset: number): number {
  let line = 1;
  const breaks = /\r\n?|\n/g;
  while (breaks.test(text) && breaks.lastIndex <= offset) line++;
  return line;
}

/** Gives the line of a value in a text that has been loaded. The first call parses the text again. */
export function lineFinder(text: string): (path: YamlPath) => number {
  let events: Event[] | undefined;
  return (path) => {
    events ??= parseEvents(text, {});
    return lineAt(text, offsetOf(text, events, path));
  };
}

/** Where the value at a path starts, or the nearest one around it that the text spells out. */
function offsetOf(text: string, events: Event[], path: YamlPath): number {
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

import type { CatalogFormat } from "./format.ts";

export type FormatName = "text" | "yaml";

export async function loadFormat(name: FormatName): Promise<CatalogFormat> {
  return name === "yaml" ? (await import("./yaml.ts")).yamlFormat : (await import("./text.ts")).textFormat;
}

/** What a name suggests, for a file that has no content yet. */
export function formatByName(file: string): FormatName {
  return /\.ya?ml$/i.test(file) ? "yaml" : "text";
}

export function recogniseFormat(text: string, file: string): FormatName {
  const firstLine = /^[ \t]*([^#\s].*)/m.exec(text)?.[1];
  if (firstLine === undefined) return formatByName(file);
  return /^(---|%YAML|\{\s*$|\{?\s*["']?(pegasus|replicas|x-[\w-]+)["']?\s*:(\s|["'[{]|$))/.test(firstLine)
    ? "yaml"
    : "text";
}

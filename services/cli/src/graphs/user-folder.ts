import type { GraphChunk } from "@freshet/api/graph";
import { literalPath } from "@freshet/graph/paths";

const PATH_FIELDS = new Set(["filepath", "dirname"]);
const LEADING_PWD = /^\$(?:PWD\b|\{PWD\})/;

/**
 * Writes the user's folder into the paths that start with `$PWD`. Left to an agent, that would be the folder in which
 * the agent was started, which is another one if the stack was running already.
 */
export function withUserFolder(chunks: readonly GraphChunk[], folder: string): GraphChunk[] {
  function filled(field: unknown): unknown {
    if (typeof field === "string") return field.replace(LEADING_PWD, () => literalPath(folder));
    // An application argument is an object with a value.
    return field instanceof Object && "value" in field ? { ...field, value: filled(field.value) } : field;
  }
  const fill = (key: string, value: unknown) => (PATH_FIELDS.has(key) ? filled(value) : value);
  return chunks.map((chunk) => ({
    ...chunk,
    templates: chunk.templates.map((template) =>
      !template.isApp && template.paramsJson.includes("PWD")
        ? { ...template, paramsJson: JSON.stringify(JSON.parse(template.paramsJson, fill)) }
        : template,
    ),
  }));
}

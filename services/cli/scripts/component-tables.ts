import type { Component } from "@freshet/components/component";
import type { Parameter, Parameters } from "@freshet/graph/declared-parameters";
import { APP_SETTINGS, DATA_SETTINGS, type Setting } from "@freshet/graph/settings";
import { installedPath } from "@freshet/installation/paths";
import { BUILT_IN_COMPONENTS } from "@freshet/node-agent/components/built-in";

export const REFERENCE_PAGE = installedPath("docs/components.md");

const GENERATED = /(?<=<!-- generated: (\w+) -->\n).*?(?=<!-- end -->)/gs;

const code = (text: string): string => `\`${text}\``;
const shortName = ({ dropclass }: Component): string => dropclass.slice(dropclass.lastIndexOf(".") + 1);

/** Keeps `<`, `*` and `_` outside code spans from being read as markup. */
function prose(text: string): string {
  const escaped = text.replace(/`[^`]*`|[<*]|\b_/g, (found) => (found.length > 1 ? found : `\\${found}`));
  return /[.?]$/.test(escaped) ? escaped : `${escaped}.`;
}

function table(headings: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(headings), `|${"---|".repeat(headings.length)}`, ...rows.map(line)].join("\n");
}

function allowedValues({ type, options, min, max }: Parameter): string {
  if (options) return options.map(code).join(", ");
  return `${type}${min === undefined ? "" : ` from ${min}`}${max === undefined ? "" : ` up to ${max}`}`;
}

function parameterRow([name, parameter]: [string, Parameter]): string[] {
  return [
    [name, ...(parameter.aliases ?? [])].map(code).join(" or "),
    allowedValues(parameter),
    parameter.required ? "required" : parameter.default === undefined ? "" : code(JSON.stringify(parameter.default)),
    prose(parameter.description),
  ];
}

function parameterTable(parameters: Parameters): string {
  const rows = Object.entries(parameters).map(parameterRow);
  return rows.length > 0 ? table(["Parameter", "Values", "Default", "Meaning"], rows) : "";
}

function settingTable(isApp: boolean): string {
  const headings = ["Setting", "Values", "Default", "Meaning"];
  if (!isApp) return table(headings, Object.entries(DATA_SETTINGS).map(parameterRow));
  const rows = Object.entries<Setting>(APP_SETTINGS).map((entry) => [
    ...parameterRow(entry),
    entry[1].signed ? "yes" : "no",
  ]);
  return table([...headings, "Signed"], rows);
}

function section(component: Component): string {
  const { dropclass, aliases = [], summary, parameters } = component;
  const traits = [
    component.isApp && component.streaming && "It reads streaming inputs as they are written.",
    component.isApp && component.waits && "It holds no cores.",
  ];
  return [
    `### ${shortName(component)}`,
    [prose(summary), ...traits].filter(Boolean).join(" "),
    `Class ${code(dropclass)}${aliases.length > 0 ? `, also ${aliases.map(code).join(", ")}` : ""}.`,
    parameterTable(parameters),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function catalogue(isApp: boolean): string {
  const components = BUILT_IN_COMPONENTS.filter((component) => component.isApp === isApp);
  const links = components.map(shortName).map((name) => `[${name}](#${name.toLowerCase()})`);
  const common = settingTable(isApp);
  return [links.join(", "), `Every ${isApp ? "app" : "data drop"} takes:`, common, ...components.map(section)].join(
    "\n\n",
  );
}

/** The page with its `apps` and `data` parts written afresh from the declarations. */
export function withCurrentTables(page: string): string {
  return page.replace(GENERATED, (_, part: string) => `\n${catalogue(part === "apps")}\n\n`);
}

import { nameOf } from "@freshet/graph/graph";
import { formatSeconds } from "../formatting.ts";
import { lanesByHost } from "./lanes.ts";
import type { PlanView } from "./view.ts";

const PLOT = { left: 130, top: 70, width: 1040, height: 720, right: 30, gap: 8 };
const LEGEND = { columns: 5, rowHeight: 20 };
// Paul Tol's muted scheme, which colour-blind readers can tell apart.
const COLOURS = ["#88ccee", "#cc6677", "#ddcc77", "#117733", "#332288", "#aa4499", "#44aa99", "#999933", "#882255"];
const OTHER_COLOUR = "#bbbbbb";
const TICK_SECONDS = [1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400];
const MOST_TICKS = 12;

function escaped(text: string, longest = Infinity): string {
  const letters = [...text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")];
  const shown = letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : letters.join("");
  return shown.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number>, content = ""): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : value}"`,
  );
  return `<${name}${pairs.join("")}${content ? `>${content}</${name}>` : "/>"}\n`;
}

/** Apps are coloured by their names, less any number at the end. */
function kindOf({ graph }: PlanView, app: number): string {
  const name = graph ? nameOf(graph, app) : "app";
  let length = name.length;
  while (length > 0 && /[\d\s_-]/.test(name[length - 1])) length--;
  return name.slice(0, length) || name;
}

/** The kinds that take the most time get a colour each. */
function coloursOf(view: PlanView, apps: readonly number[]): Map<string, string> {
  const seconds = new Map<string, number>();
  for (const app of apps) {
    const kind = kindOf(view, app);
    seconds.set(kind, (seconds.get(kind) ?? 0) + view.placement.end[app] - view.placement.start[app]);
  }
  const longest = [...seconds].sort((a, b) => b[1] - a[1]).slice(0, COLOURS.length);
  return new Map(longest.map(([kind], index) => [kind, COLOURS[index]]));
}

function* ticks(makespan: number): Generator<{ at: number; label: string }> {
  const least = makespan / MOST_TICKS;
  const decimal = (value: number): number => {
    const power = 10 ** Math.floor(Math.log10(value));
    return power * ([1, 2, 5].find((digit) => digit * power >= value) ?? 10);
  };
  const step =
    least < 1 ? decimal(least) : (TICK_SECONDS.find((each) => each >= least) ?? 86_400 * decimal(least / 86_400));
  const [unit, name] =
    step >= 86_400 ? [86_400, "d"] : step >= 3600 ? [3600, "h"] : step >= 60 ? [60, "min"] : [1, "s"];
  for (let count = 0; count * step <= makespan; count++) {
    yield { at: count * step, label: `${Number(((count * step) / unit).toPrecision(6))} ${name}` };
  }
}

/** An SVG with a band per host, a lane per core and a bar per app. */
export function* drawGantt(view: PlanView): Generator<string> {
  const { placement, graph } = view;
  const { start, end, lowerBound } = placement;
  const makespan = placement.makespan || 1;
  const bands = lanesByHost(view);
  const colours = coloursOf(view, bands.flat(2));
  const critical = new Set(view.analysis?.criticalApps);
  const laneHeight = Math.min(22, Math.max(1, PLOT.height / bands.flat().length));
  const heights = bands.map((lanes) => Math.max(12, lanes.length * laneHeight));
  const bottom = heights.reduce((sum, height) => sum + height + PLOT.gap, PLOT.top);
  const x = (seconds: number): number => PLOT.left + (PLOT.width * seconds) / makespan;

  function bar(app: number, until: number, y: number): string {
    const width = Math.max(0.5, x(until) - x(start[app]));
    const roomy = width > 3 && laneHeight > 4;
    const what = graph ? `${nameOf(graph, app)} (${graph.oids[app]})` : `drop ${app}`;
    const title = `<title>${escaped(what)}: ${formatSeconds(end[app] - start[app])} from ${formatSeconds(start[app])}</title>`;
    const box = { x: x(start[app]), y, width: width - (roomy ? 1 : 0), height: laneHeight - (laneHeight > 4 ? 1 : 0) };
    const fill = colours.get(kindOf(view, app)) ?? OTHER_COLOUR;
    return element(
      "rect",
      { ...box, fill, ...(roomy && critical.has(app) ? { stroke: "#000" } : {}) },
      roomy ? title : "",
    );
  }

  /** Apps within one pixel share a bar, which bounds the size of the picture. */
  function lane(apps: readonly number[], y: number): string {
    let drawn = "";
    for (let first = 0, last = 0; first < apps.length; first = ++last) {
      while (last + 1 < apps.length && x(end[apps[last + 1]]) - x(start[apps[first]]) < 2) last++;
      drawn += bar(apps[first], end[apps[last]], y);
    }
    return drawn;
  }

  const width = PLOT.left + PLOT.width + PLOT.right;
  const height = Math.ceil(bottom + 40 + LEGEND.rowHeight * Math.ceil((colours.size + 1) / LEGEND.columns));
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">\n`;
  yield element("rect", { width, height, fill: "#fff" });
  const heading = `${view.id}: ${formatSeconds(placement.makespan)} by ${placement.algorithm}`;
  yield element("text", { x: PLOT.left, y: 28, "font-size": 16, "font-weight": "bold" }, escaped(heading));
  for (const { at, label } of ticks(makespan)) {
    yield element("line", { x1: x(at), x2: x(at), y1: PLOT.top - 6, y2: bottom - PLOT.gap, stroke: "#ccc" });
    yield element("text", { x: x(at), y: PLOT.top - 12, "text-anchor": "middle", fill: "#555" }, label);
  }
  let top = PLOT.top;
  for (const [host, lanes] of bands.entries()) {
    yield element("rect", { x: PLOT.left, y: top, width: PLOT.width, height: heights[host], "fill-opacity": 0.05 });
    const label = { x: PLOT.left - 10, y: top + heights[host] / 2 + 4, "text-anchor": "end" };
    yield element("text", label, escaped(placement.hosts[host], 17));
    for (const [index, apps] of lanes.entries()) yield lane(apps, top + index * laneHeight);
    top += heights[host] + PLOT.gap;
  }
  const boundAt = x(lowerBound);
  yield element("line", {
    x1: boundAt,
    x2: boundAt,
    y1: PLOT.top,
    y2: bottom + 4,
    stroke: "#000",
    "stroke-dasharray": "4 3",
  });
  const boundLabel = { x: boundAt, y: bottom + 18, "text-anchor": lowerBound > makespan / 2 ? "end" : "start" };
  yield element("text", boundLabel, `lower bound ${formatSeconds(lowerBound)}`);
  yield* legend(colours, critical.size > 0, bottom + 30);
  yield "</svg>\n";
}

function* legend(colours: Map<string, string>, withCritical: boolean, top: number): Generator<string> {
  const entries: [string, Record<string, string>][] = [...colours].map(([kind, fill]) => [kind, { fill }]);
  if (withCritical) entries.push(["on the critical path", { fill: "none", stroke: "#000" }]);
  for (const [index, [label, look]] of entries.entries()) {
    const x = PLOT.left + ((index % LEGEND.columns) * PLOT.width) / LEGEND.columns;
    const y = top + Math.floor(index / LEGEND.columns) * LEGEND.rowHeight;
    yield element("rect", { x, y, width: 12, height: 12, ...look });
    yield element("text", { x: x + 18, y: y + 10 }, escaped(label, 28));
  }
}

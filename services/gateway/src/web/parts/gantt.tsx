import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Bar, Layer, Span, Timeline, Track } from "../../views/model.ts";
import { duration, number, percent, plural } from "../format.ts";
import { useLabels } from "./states.tsx";

const LAYERS: Layer[] = ["planned", "actual"];
const MOST_TICKS = 9;
const PIXELS_PER_TICK = 90;
const STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800];
/** Shares of the chart's width. */
const NARROWEST_LABELLED = 0.04;
const NARROWEST_DRAG = 0.01;

interface GanttProps {
  timeline: Timeline;
  linkTo?(drop: number): string;
  onZoom?(span: Span): void;
}

function ticksOf({ from, to }: Span): { at: number; label: string }[] {
  const least = (to - from) / Math.min(MOST_TICKS, innerWidth / PIXELS_PER_TICK);
  const step = STEPS.find((each) => each >= least) ?? 3600 * Math.ceil(least / 3600);
  const ticks = [];
  for (let count = Math.ceil(from / step); count * step < to - least / 2; count++) {
    const at = count * step;
    ticks.push({
      at,
      label: step < 1 || at === 0 ? `${Number(at.toFixed(3))} s` : duration(at).replace(/ 0 \w+$/, ""),
    });
  }
  return ticks;
}

function shareOf(seconds: number, { from, to }: Span): number {
  return Math.min(1, Math.max(0, (seconds - from) / (to - from)));
}

export function Ticks({ span }: { span: Span }): VNode {
  return (
    <>
      {ticksOf(span).map(({ at, label }) => (
        <span key={at} class="tick" style={{ left: percent(shareOf(at, span)) }}>
          {label}
        </span>
      ))}
    </>
  );
}

export function Gantt({ timeline, linkTo, onZoom }: GanttProps): VNode {
  const [drag, setDrag] = useState<[number, number]>();
  const peak = timeline.hosts
    .flatMap((host) => LAYERS.flatMap((layer) => host[layer]?.load ?? []))
    .reduce((most, load) => Math.max(most, load), 0);

  function shareAt({ currentTarget, clientX }: PointerEvent): number {
    const { left, width } = (
      (currentTarget as Element).querySelector(".gantt-grid") as Element
    ).getBoundingClientRect();
    return Math.min(1, Math.max(0, (clientX - left) / width));
  }
  function endDrag(): void {
    setDrag(undefined);
    if (!drag || Math.abs(drag[0] - drag[1]) < NARROWEST_DRAG) return;
    const [from, to] = drag.map((share) => timeline.from + share * (timeline.to - timeline.from)).sort((a, b) => a - b);
    onZoom?.({ from, to });
  }

  return (
    <>
      <div
        class="gantt"
        onPointerDown={(event) => onZoom && event.button === 0 && setDrag([shareAt(event), shareAt(event)])}
        onPointerMove={(event) => drag && setDrag([drag[0], shareAt(event)])}
        onPointerUp={endDrag}
        onPointerLeave={endDrag}
      >
        <div class="gantt-grid">
          <Ticks span={timeline} />
          {drag && (
            <span class="drag" style={{ left: percent(Math.min(...drag)), right: percent(1 - Math.max(...drag)) }} />
          )}
        </div>
        {timeline.hosts.map((host) => (
          <section key={host.name} class="gantt-host" aria-label={host.name}>
            <h3>{host.name}</h3>
            {LAYERS.map((layer) => {
              const track = host[layer];
              return (
                track && <Row key={layer} layer={layer} track={track} span={timeline} peak={peak} linkTo={linkTo} />
              );
            })}
          </section>
        ))}
      </div>
      <p class="gantt-legend muted">
        <span class="key critical" /> Critical path: {plural(timeline.critical.apps, "app")},{" "}
        {duration(timeline.critical.seconds)} of work.
        {peak > 0 &&
          ` The apps are too many for bars, so the height shows how many run, up to ${number(Math.ceil(peak))}.`}
        {onZoom && " Drag to zoom."}
      </p>
    </>
  );
}

export function LoadArea({ load, peak, layer }: { load: number[]; peak: number; layer: Layer }): VNode {
  return (
    <svg class={`load ${layer}`} viewBox={`0 0 ${load.length} 1`} preserveAspectRatio="none" aria-hidden="true">
      <path d={`M0 1${load.map((value) => `V${1 - value / (peak || 1)}h1`).join("")}V1z`} />
    </svg>
  );
}

interface RowProps {
  layer: Layer;
  track: Track;
  span: Span;
  peak: number;
  linkTo: GanttProps["linkTo"];
}

function Row({ layer, track: { bars, lanes, load }, span, peak, linkTo }: RowProps): VNode {
  const labels = useLabels();
  const laneHeight = load ? 10 : Math.max(5, Math.min(22, Math.floor(176 / lanes)));
  function place(bar: Bar): VNode {
    const [left, right] = [shareOf(bar.from, span), shareOf(bar.to, span)];
    const outcome = layer === "actual" ? labels[bar.state].toLowerCase() : "planned";
    const label = `${bar.name}: ${outcome}, ${duration(bar.to - bar.from)}${bar.critical ? ", on the critical path" : ""}`;
    return (
      <a
        key={bar.drop}
        class={`bar ${layer === "actual" ? `fill ${bar.state}` : "planned"} ${bar.critical ? "critical" : ""}`}
        href={linkTo?.(bar.drop)}
        title={label}
        aria-label={label}
        draggable={false}
        tabIndex={bar.critical || bar.state === "error" ? undefined : -1}
        style={{
          left: percent(left),
          width: percent(right - left),
          top: `${bar.lane * laneHeight}px`,
          height: `${laneHeight - 2}px`,
        }}
      >
        {laneHeight >= 18 && right - left > NARROWEST_LABELLED && <span>{bar.name}</span>}
      </a>
    );
  }
  return (
    <div class="gantt-row">
      <span class="muted">{layer}</span>
      <div>
        {load && <LoadArea load={load} peak={peak} layer={layer} />}
        <div class="lanes" style={{ height: `${lanes * laneHeight}px` }}>
          {bars.map(place)}
        </div>
      </div>
    </div>
  );
}

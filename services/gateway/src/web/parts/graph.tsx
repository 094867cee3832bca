import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Counts, Group, Outline } from "../../views/model.ts";
import { compact, total } from "../format.ts";
import { IconButton } from "./controls.tsx";
import { Icon } from "./icon.tsx";
import { BOX, draw } from "./layout.ts";
import { Empty } from "./notices.tsx";
import { describeCounts, Progress, Tally, useLabels } from "./states.tsx";

/** A wider graph scrolls, since smaller text could not be read. */
const SMALLEST_FIT = 0.7;
/** Of the window's height, a little less than the frame may take. */
const TALLEST_SHARE = 0.6;
const ZOOM_STEP = 1.25;

interface GraphProps {
  outline: Outline;
  selected?: number;
  linkTo?(group: Group): string;
}

export function GraphView(props: GraphProps): VNode {
  return props.outline.groups.length > 0 ? <Canvas {...props} /> : <Empty icon="data" title="There are no drops yet" />;
}

function Canvas({ outline, selected, linkTo }: GraphProps): VNode {
  const shape = JSON.stringify([outline.groups.map(({ id }) => id), outline.links]);
  const { width, height, centres, links } = useMemo(() => draw(outline), [shape]);
  const frame = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(width);
  const [zoom, setZoom] = useState(1);
  useLayoutEffect(() => {
    const element = frame.current as HTMLDivElement;
    const observer = new ResizeObserver(() => setRoom(element.clientWidth));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const scale = zoom * Math.max(SMALLEST_FIT, Math.min(1, room / width, (TALLEST_SHARE * innerHeight) / height));
  const culprit = centres.get(outline.groups.find(({ counts }) => counts.error > 0)?.id ?? -1);
  // A graph that is larger than its frame must not hide the failure.
  useLayoutEffect(() => {
    const element = frame.current as HTMLDivElement;
    if (culprit)
      element.scrollTo(culprit.x * scale - element.clientWidth / 2, culprit.y * scale - element.clientHeight / 2);
  }, [culprit, room]);
  const inReadingOrder = outline.groups
    .map((group) => ({ group, ...(centres.get(group.id) ?? { x: 0, y: 0 }) }))
    .sort((a, b) => a.x - b.x || a.y - b.y);

  return (
    <div class="graph">
      <div class="graph-frame" ref={frame}>
        <div class="graph-sizer" style={{ width: `${Math.floor(width * scale)}px`, height: `${height * scale}px` }}>
          <div class="graph-canvas" style={{ transform: `scale(${scale})` }}>
            <svg width={width} height={height} aria-hidden="true">
              <marker id="arrow" viewBox="0 0 6 6" refX="6" refY="3" markerWidth="5" markerHeight="5" orient="auto">
                <path d="M0 0l6 3-6 3z" />
              </marker>
              {links.map(({ path, streaming }) => (
                <path key={path} d={path} class={streaming ? "link streaming" : "link"} marker-end="url(#arrow)" />
              ))}
            </svg>
            {inReadingOrder.map(({ group, x, y }) => (
              <Box key={group.id} group={group} x={x} y={y} isSelected={group.id === selected} link={linkTo?.(group)} />
            ))}
          </div>
        </div>
      </div>
      <div class="toolbar graph-foot">
        <span class="muted grow">
          {outline.merged ? "Nodes that are alike share a box." : "A box stands for every drop of one logical node."}
          {linkTo && " Choose one to list its drops."}
        </span>
        <IconButton icon="minus" label="Zoom out" disabled={scale < 0.15} onClick={() => setZoom(zoom / ZOOM_STEP)} />
        <IconButton icon="plus" label="Zoom in" disabled={scale > 2} onClick={() => setZoom(zoom * ZOOM_STEP)} />
      </div>
    </div>
  );
}

/** A long name wraps after its punctuation, and not in the middle of a word. */
function withBreaks(name: string): ComponentChildren {
  return name.split(/(?<=[._/:])/).map((part, at) => [part, <wbr key={at} />]);
}

function moodOf(counts: Counts): string {
  if (counts.error > 0) return "has-error";
  if (counts.running > 0) return "has-running";
  return counts.notRun === total(counts) ? "all-not-run" : "";
}

interface BoxProps {
  group: Group;
  x: number;
  y: number;
  isSelected: boolean;
  link?: string;
}

function Box({ group: { name, isApp, dropclass, counts }, x, y, isSelected, link }: BoxProps): VNode {
  const labels = useLabels(isApp);
  const drops = total(counts);
  const mood = moodOf(counts);
  return (
    <a
      class={`box ${isApp ? "app" : "data"} ${drops > 1 ? "many" : ""} ${mood}`}
      href={link}
      aria-current={isSelected}
      aria-label={`${name}: ${describeCounts(counts, labels)}`}
      title={`${name}: ${describeCounts(counts, labels)}`}
      style={{
        left: `${x - BOX.width / 2}px`,
        top: `${y - BOX.height / 2}px`,
        width: `${BOX.width}px`,
        height: `${BOX.height}px`,
      }}
    >
      <span class="box-name">
        <Icon name={isApp ? "app" : "data"} />
        <strong>{withBreaks(name)}</strong>
      </span>
      <span class="box-class">{[drops > 1 && compact(drops), dropclass].filter(Boolean).join(" × ")}</span>
      <Progress counts={counts} />
      <Tally counts={counts} />
    </a>
  );
}

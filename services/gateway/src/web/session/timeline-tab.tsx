import type { VNode } from "preact";
import type { Span } from "../../views/model.ts";
import { duration } from "../format.ts";
import { useFeed } from "../hooks.ts";
import { IconButton } from "../parts/controls.tsx";
import { Gantt } from "../parts/gantt.tsx";
import { Await, Empty } from "../parts/notices.tsx";
import { go, linkWith, numberIn } from "../route.ts";
import type { TabProps } from "./tab.ts";

const CHOICES = [
  [undefined, "Both"],
  ["actual", "Actual"],
  ["planned", "Planned"],
] as const;

export function TimelineTab(props: TabProps): VNode {
  const isPlanned = !["PRISTINE", "BUILDING"].includes(props.session.state);
  return (
    <div class="card">{isPlanned ? <Chart {...props} /> : <Empty icon="waiting" title="It is not deployed yet" />}</div>
  );
}

function Chart({ source, session, route }: TabProps): VNode {
  const only = CHOICES.find(([layer]) => layer === route.query.get("only"))?.[0];
  const query = { only, from: numberIn(route, "from"), to: numberIn(route, "to") };
  const loaded = useFeed(source.timeline(query), session.id, JSON.stringify([query, session.state]));
  const show = ({ from, to }: Span): void => go(linkWith({ from: from.toFixed(3), to: to.toFixed(3) }));
  const whole = { from: undefined, to: undefined };

  return (
    <Await loaded={loaded}>
      {(timeline) => {
        const length = timeline.to - timeline.from;
        const move = (shift: number, factor: number) => (): void => {
          const from = Math.max(0, timeline.from + shift * length);
          show({ from, to: from + factor * length });
        };
        return (
          <>
            <div class="toolbar">
              <nav class="segments" aria-label="Layers">
                {CHOICES.map(([layer, label]) => (
                  <a key={label} href={linkWith({ only: layer, ...whole })} aria-current={layer === only}>
                    {label}
                  </a>
                ))}
              </nav>
              <span class="muted grow remark">
                Planned {duration(timeline.plannedSeconds)} by {timeline.algorithm}; ran{" "}
                {duration(timeline.actualSeconds)}
                {session.endedAt === 0 && " so far"}.
                {timeline.replanned && " The plan was made anew, for what was left."}
              </span>
              {source.path && (
                <div class="actions">
                  {query.to !== undefined && <a href={linkWith(whole)}>Show all</a>}
                  <IconButton icon="left" label="Earlier" disabled={timeline.from === 0} onClick={move(-0.5, 1)} />
                  <IconButton icon="right" label="Later" disabled={query.to === undefined} onClick={move(0.5, 1)} />
                  <IconButton icon="minus" label="Zoom out" disabled={query.to === undefined} onClick={move(-0.5, 2)} />
                  <IconButton icon="plus" label="Zoom in" onClick={move(0.25, 0.5)} />
                </div>
              )}
            </div>
            <Gantt timeline={timeline} linkTo={(drop) => linkWith({ drop })} onZoom={source.path ? show : undefined} />
          </>
        );
      }}
    </Await>
  );
}

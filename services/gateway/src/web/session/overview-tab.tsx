import type { VNode } from "preact";
import { GraphView } from "../parts/graph.tsx";
import { linkWith, numberIn } from "../route.ts";
import { DropList } from "./drop-list.tsx";
import { ResultList } from "./results.tsx";
import { RunningApps } from "./running-apps.tsx";
import type { TabProps } from "./tab.ts";

export function OverviewTab(props: TabProps): VNode {
  const selected = numberIn(props.route, "group");
  return (
    <>
      {props.session.endedAt > 0 && <ResultList {...props} />}
      <div class="card">
        <GraphView
          outline={props.session.outline}
          selected={selected}
          linkTo={({ id }) => linkWith({ group: id === selected ? undefined : id, offset: undefined, name: undefined })}
        />
      </div>
      {props.session.state === "RUNNING" && selected === undefined && <RunningApps {...props} />}
      {props.session.drops > 0 && <DropList {...props} />}
    </>
  );
}

import type { VNode } from "preact";
import type { HostLoad, UsageRow, UsageView } from "../../views/model.ts";
import { duration, number, size } from "../format.ts";
import { useFeed } from "../hooks.ts";
import { Gauge } from "../parts/controls.tsx";
import { LoadArea, Ticks } from "../parts/gantt.tsx";
import { Icon } from "../parts/icon.tsx";
import { Await, Empty } from "../parts/notices.tsx";
import { SortedTable } from "../parts/table.tsx";
import type { TabProps } from "./tab.ts";

const UNKNOWN = "–";

export function UsageTab({ source, session }: TabProps): VNode {
  return (
    <Await loaded={useFeed(source.usage, session.id, session.state)}>
      {(usage) => (
        <>
          <Advice nodes={usage.nodes} />
          <Nodes usage={usage} />
          {usage.seconds > 0 && <Hosts usage={usage} />}
        </>
      )}
    </Await>
  );
}

function Advice({ nodes }: { nodes: UsageRow[] }): VNode | null {
  if (nodes.every(({ advice }) => advice.length === 0)) return null;
  return (
    <div class="notice cancelled">
      <Icon name="warning" />
      <ul class="problems" aria-label="Requests that are far off">
        {nodes.map(({ name, advice }) =>
          advice.map((text) => (
            <li key={text}>
              <strong>{name}</strong> {text}
            </li>
          )),
        )}
      </ul>
    </div>
  );
}

function meanOf({ totalSeconds, attempts }: UsageRow): number | undefined {
  return attempts > 0 ? totalSeconds / attempts : undefined;
}

function Nodes({ usage: { nodes, moreNodes } }: { usage: UsageView }): VNode {
  if (nodes.length === 0) return <Empty icon="app" title="There are no apps" />;
  return (
    <section class="card usage" aria-label="Usage by node">
      <SortedTable
        rows={nodes}
        columns={{
          Node: (node) => node.name,
          Apps: (node) => node.apps,
          "Mean time": meanOf,
          Longest: (node) => node.maxSeconds,
          "Total time": (node) => node.totalSeconds,
          "CPU time": (node) => node.cpuSeconds,
          "Cores used": (node) => node.usedCores,
          "Peak memory": (node) => node.peakMemory,
          Read: (node) => node.readBytes,
          Written: (node) => node.writtenBytes,
        }}
      >
        {(node) => <Row node={node} />}
      </SortedTable>
      <p class="gantt-legend muted">
        A bar shows how much the most demanding attempt used of what the node asked for. Where all took under a second,
        the cores are their mean. Attempts count once they have ended, also those that failed, but reused apps do not.
        {moreNodes > 0 && ` ${number(moreNodes)} more nodes took less time, and are left out.`}
      </p>
    </section>
  );
}

function Row({ node }: { node: UsageRow }): VNode {
  const { usedCores, askedCores, peakMemory, askedMemory, cpuSeconds } = node;
  const time = (seconds = 0): string => (node.attempts > 0 ? duration(seconds) : UNKNOWN);
  return (
    <tr>
      <td class="clip">
        <strong>{node.name}</strong>
      </td>
      <td>{number(node.apps)}</td>
      <td>{time(meanOf(node))}</td>
      <td>{time(node.maxSeconds)}</td>
      <td>{time(node.totalSeconds)}</td>
      <td>{cpuSeconds === undefined ? UNKNOWN : duration(cpuSeconds)}</td>
      <td>
        <Gauge used={usedCores ?? 0} whole={askedCores}>
          {usedCores?.toFixed(1) ?? UNKNOWN} of {number(askedCores)}
        </Gauge>
      </td>
      <td>
        <Gauge used={peakMemory ?? 0} whole={askedMemory}>
          {size(peakMemory) || UNKNOWN}
          {askedMemory > 0 && ` of ${size(askedMemory)}`}
        </Gauge>
      </td>
      <td>{size(node.readBytes) || UNKNOWN}</td>
      <td>{size(node.writtenBytes) || UNKNOWN}</td>
    </tr>
  );
}

function Hosts({ usage: { hosts, seconds } }: { usage: UsageView }): VNode {
  return (
    <section class="card" aria-label="Load by host">
      <div class="toolbar">
        <h2>Load by host</h2>
      </div>
      <div class="gantt">
        <div class="gantt-grid">
          <Ticks span={{ from: 0, to: seconds }} />
        </div>
        {hosts.map((host) => (
          <Host key={host.name} host={host} />
        ))}
      </div>
      <p class="gantt-legend muted">The height is the number of cores that running apps had asked for.</p>
    </section>
  );
}

function Host({ host: { name, cores = 0, load } }: { host: HostLoad }): VNode {
  const top = Math.max(1, cores, Math.ceil(Math.max(...load)));
  const mean = load.reduce((sum, value) => sum + value, 0) / load.length;
  return (
    <section class="gantt-host" aria-label={name}>
      <h3>{name}</h3>
      <div class="gantt-row">
        <span class="muted">
          {mean.toFixed(1)} of {number(cores || top)} cores on average
        </span>
        <div class="capacity">
          <LoadArea load={load} peak={top} layer="actual" />
        </div>
      </div>
    </section>
  );
}

import type { VNode } from "preact";
import type { NodeRow, State } from "../../views/model.ts";
import { number, size } from "../format.ts";
import { useFeed, useTitle } from "../hooks.ts";
import { Gauge } from "../parts/controls.tsx";
import { Await, Empty } from "../parts/notices.tsx";
import { Badge } from "../parts/states.tsx";
import { SortedTable } from "../parts/table.tsx";
import { live } from "../source.ts";

const BADGES: Record<NodeRow["state"], { state: State; label: string }> = {
  alive: { state: "completed", label: "Alive" },
  draining: { state: "cancelled", label: "Draining" },
  silent: { state: "error", label: "Silent" },
};

export function NodesPage(): VNode {
  useTitle("Nodes");
  return (
    <div class="stack">
      <header class="title">
        <h1>Nodes</h1>
      </header>
      <Await loaded={useFeed(live<NodeRow[]>("nodes"), "")}>
        {(nodes) => (
          <div class="card">
            {nodes.length === 0 ? (
              <Empty icon="warning" title="No agent has joined">
                <p>
                  Start one with <code>freshet serve node-agent</code>.
                </p>
              </Empty>
            ) : (
              <SortedTable
                rows={nodes}
                columns={{
                  Agent: (node) => node.name,
                  State: (node) => node.state,
                  "Cores in use": (node) => node.busyCores,
                  "Data in memory": (node) => node.usedMemoryBytes,
                  Running: (node) => node.runningApps,
                  Queued: (node) => node.queuedApps,
                }}
              >
                {(node) => <Row key={node.name} node={node} />}
              </SortedTable>
            )}
          </div>
        )}
      </Await>
    </div>
  );
}

function Row({ node }: { node: NodeRow }): VNode {
  const place = [node.host, node.island && `island ${node.island}`, node.site !== "*" && `site ${node.site}`];
  return (
    <tr>
      <td>
        <strong>{node.name}</strong>
        <div class="muted">{place.filter(Boolean).join(" · ")}</div>
      </td>
      <td>
        <Badge {...BADGES[node.state]} />
      </td>
      <td>
        <Gauge used={node.busyCores} whole={node.cores}>
          {number(node.busyCores)} of {number(node.cores)}
        </Gauge>
      </td>
      <td>
        <Gauge used={node.usedMemoryBytes} whole={node.memoryBytes}>
          {size(node.usedMemoryBytes)} of {size(node.memoryBytes)}
        </Gauge>
      </td>
      <td>{number(node.runningApps)}</td>
      <td>{number(node.queuedApps)}</td>
    </tr>
  );
}

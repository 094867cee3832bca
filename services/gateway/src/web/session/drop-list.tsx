import type { VNode } from "preact";
import { DROPS_PER_PAGE, type DropRow, type DropSort, STATES } from "../../views/model.ts";
import { elapsed, size } from "../format.ts";
import { useFeed, useNow } from "../hooks.ts";
import { onFields, Pager } from "../parts/controls.tsx";
import { Icon } from "../parts/icon.tsx";
import { Await, Empty } from "../parts/notices.tsx";
import { Badge, useLabels } from "../parts/states.tsx";
import { type Order, Table } from "../parts/table.tsx";
import { go, linkWith, numberIn } from "../route.ts";
import type { TabProps } from "./tab.ts";

const SORTS: Record<string, DropSort> = {
  Name: "name",
  Oid: "oid",
  State: "state",
  Host: "host",
  Time: "time",
  Size: "size",
};

export function DropList({ source, session, route }: TabProps): VNode {
  const group = session.outline.groups.find(({ id }) => id === numberIn(route, "group"));
  const state = STATES.find((each) => each === route.query.get("state"));
  const name = route.query.get("name") ?? undefined;
  const offset = numberIn(route, "offset") ?? 0;
  const [column, sort] = Object.entries(SORTS).find(([, each]) => each === route.query.get("sort")) ?? [];
  const descending = route.query.has("descending");
  const query = { group: group?.id, state, name, offset, sort, descending };
  // The old rows may stay while a page is turned or sorted, but not under the heading of another choice.
  const choice = JSON.stringify([session.id, group?.id, state, name]);
  const loaded = useFeed(source.drops(query), choice, JSON.stringify([query, session.revision]));
  const now = useNow(session.endedAt === 0);
  const labels = useLabels();
  const reorder = (order?: Order): void =>
    go(
      linkWith({
        sort: order && SORTS[order.column],
        descending: order?.descending ? 1 : undefined,
        offset: undefined,
      }),
    );
  const turn = (pages: number): void => go(linkWith({ offset: Math.max(0, offset + pages * DROPS_PER_PAGE) }));

  return (
    <section class="card" aria-label="Drops">
      <div class="toolbar">
        <h2>{group ? `Drops of ${group.name}` : "All drops"}</h2>
        <span class="grow">{group && <a href={linkWith({ group: undefined, offset: undefined })}>Show all</a>}</span>
        <select
          aria-label="State"
          value={state ?? ""}
          onChange={({ currentTarget }) => go(linkWith({ state: currentTarget.value, offset: undefined }))}
        >
          <option value="">Any state</option>
          {STATES.map((each) => (
            <option key={each} value={each}>
              {labels[each]}
            </option>
          ))}
        </select>
        <form onSubmit={onFields(({ name }) => go(linkWith({ name, group: undefined, offset: undefined })))}>
          <input
            key={name}
            type="search"
            name="name"
            aria-label="Oid or name"
            placeholder="Oid or name"
            defaultValue={name}
          />
        </form>
      </div>
      <Await loaded={loaded}>
        {({ drops, hasMore }) =>
          drops.length === 0 ? (
            <Empty icon="search" title="No drop matches" />
          ) : (
            <>
              <Table columns={Object.keys(SORTS)} order={column ? { column, descending } : undefined} onOrder={reorder}>
                {drops.map((drop) => (
                  <Row
                    key={drop.index}
                    drop={drop}
                    now={session.endedAt || (source.madeAt ?? now)}
                    isOpen={drop.index === numberIn(route, "drop")}
                  />
                ))}
              </Table>
              <div class="toolbar pager">
                <Pager offset={offset} shown={drops.length} hasMore={hasMore} onTurn={turn} />
              </div>
            </>
          )
        }
      </Await>
    </section>
  );
}

function Row({ drop, now, isOpen }: { drop: DropRow; now: number; isOpen: boolean }): VNode {
  return (
    <tr class={isOpen ? "open" : undefined}>
      <td>
        <a class="row-link" href={linkWith({ drop: drop.index })}>
          <Icon name={drop.isApp ? "app" : "data"} /> {drop.name}
        </a>
      </td>
      <td class="mono muted oid" title={drop.oid}>
        <bdi>{drop.oid}</bdi>
      </td>
      <td>
        <Badge state={drop.state} isApp={drop.isApp} />
      </td>
      <td>{drop.node}</td>
      <td>{drop.isApp && elapsed(drop, now)}</td>
      <td>{size(drop.size)}</td>
    </tr>
  );
}

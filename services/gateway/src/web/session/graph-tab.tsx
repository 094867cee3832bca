import type { VNode } from "preact";
import { DROPS_PER_PAGE, type DropRow, type SessionView, STATES } from "../../views/model.ts";
import { elapsed, number, size } from "../format.ts";
import { useFeed, useNow } from "../hooks.ts";
import { IconButton, onFields, Table } from "../parts/controls.tsx";
import { GraphView } from "../parts/graph.tsx";
import { Icon } from "../parts/icon.tsx";
import { Await, Empty } from "../parts/notices.tsx";
import { Badge, useLabels } from "../parts/states.tsx";
import { go, linkWith, numberIn, type Route } from "../route.ts";
import type { Source } from "../source.ts";

interface Props {
  source: Source;
  session: SessionView;
  route: Route;
}

export function GraphTab(props: Props): VNode {
  const selected = numberIn(props.route, "group");
  return (
    <>
      <div class="card">
        <GraphView
          outline={props.session.outline}
          selected={selected}
          linkTo={({ id }) => linkWith({ group: id === selected ? undefined : id, offset: undefined, name: undefined })}
        />
      </div>
      {props.session.drops > 0 && <DropList {...props} />}
    </>
  );
}

function DropList({ source, session, route }: Props): VNode {
  const group = session.outline.groups.find(({ id }) => id === numberIn(route, "group"));
  const state = STATES.find((each) => each === route.query.get("state"));
  const name = route.query.get("name") ?? undefined;
  const offset = numberIn(route, "offset") ?? 0;
  const query = { group: group?.id, state, name, offset };
  const loaded = useFeed(source.drops(query), session.id, JSON.stringify([query, session.revision]));
  const now = useNow(session.endedAt === 0);
  const labels = useLabels();
  const turn = (pages: number) => (): void => go(linkWith({ offset: Math.max(0, offset + pages * DROPS_PER_PAGE) }));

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
              <Table columns={["Name", "Oid", "State", "Host", "Time or size"]}>
                {drops.map((drop) => (
                  <Row
                    key={drop.index}
                    drop={drop}
                    now={session.endedAt || now}
                    isOpen={drop.index === numberIn(route, "drop")}
                  />
                ))}
              </Table>
              {(hasMore || offset > 0) && (
                <div class="toolbar">
                  <span class="muted grow">
                    {number(offset + 1)} to {number(offset + drops.length)}
                  </span>
                  <IconButton icon="left" label="Previous page" disabled={offset === 0} onClick={turn(-1)} />
                  <IconButton icon="right" label="Next page" disabled={!hasMore} onClick={turn(1)} />
                </div>
              )}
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
        <Badge state={drop.state} />
      </td>
      <td>{drop.node}</td>
      <td>{drop.isApp ? elapsed(drop, now) : drop.size !== undefined && size(drop.size)}</td>
    </tr>
  );
}

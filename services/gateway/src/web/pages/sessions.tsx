import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Counts, SessionRow } from "../../views/model.ts";
import { elapsed, moment, number, total } from "../format.ts";
import { useFeed, useNow, useTitle } from "../hooks.ts";
import { Await, Empty } from "../parts/notices.tsx";
import { Progress, SessionBadge, SessionEnd } from "../parts/states.tsx";
import { SortedTable } from "../parts/table.tsx";
import { sessionLink } from "../route.ts";
import { live } from "../source.ts";

function done({ completed, reused, skipped }: Counts): number {
  return completed + reused + skipped;
}

export function SessionsPage(): VNode {
  useTitle("Sessions");
  const loaded = useFeed(live<SessionRow[]>("sessions"), "");
  const [filter, setFilter] = useState("");
  const now = useNow(loaded.value?.some(({ state }) => state === "RUNNING") ?? false);
  const matches = ({ id, name, state }: SessionRow): boolean =>
    `${id} ${name} ${state}`.toLowerCase().includes(filter.toLowerCase());
  return (
    <div class="stack">
      <header class="title">
        <h1 class="grow">Sessions</h1>
        <input
          type="search"
          aria-label="Filter"
          placeholder="Filter by name or state"
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
      </header>
      <Await loaded={loaded}>
        {(sessions) => (
          <div class="card">
            {sessions.length === 0 ? (
              <Empty icon="upload" title="Nothing has run yet">
                <p>
                  Drop a workflow on this page, <a href="#/new">choose one</a>, or use <code>freshet submit</code>.
                </p>
              </Empty>
            ) : sessions.some(matches) ? (
              <SortedTable
                rows={sessions.filter(matches)}
                columns={{
                  Workflow: ({ name, id }) => name || id,
                  State: ({ state }) => state,
                  "Apps done": ({ apps }) => done(apps),
                  Drops: ({ drops }) => drops,
                  Created: ({ startedAt }) => startedAt,
                  Time: ({ startedAt, endedAt }) => (endedAt || now) - startedAt,
                }}
              >
                {(session) => <Row key={session.id} session={session} now={now} />}
              </SortedTable>
            ) : (
              <Empty icon="search" title="No session matches" />
            )}
          </div>
        )}
      </Await>
    </div>
  );
}

function Row({ session, now }: { session: SessionRow; now: number }): VNode {
  const { id, name, apps, state } = session;
  return (
    <tr>
      <td class="clip">
        <a class="row-link" href={sessionLink(id)}>
          {name || id}
        </a>
        {name && <div class="mono muted">{id}</div>}
      </td>
      <td>
        <SessionBadge session={session} />
      </td>
      <td>
        {total(apps) > 0 && (
          <div class="gauge">
            <SessionEnd.Provider value={session.endedAt}>
              <Progress counts={apps} />
            </SessionEnd.Provider>
            {number(done(apps))} of {number(total(apps))}
          </div>
        )}
      </td>
      <td>{number(session.drops)}</td>
      <td>{moment(session.startedAt)}</td>
      <td>{state !== "PRISTINE" && state !== "BUILDING" && elapsed(session, now)}</td>
    </tr>
  );
}

import type { VNode } from "preact";
import type { SessionView } from "../../views/model.ts";
import { post } from "../api.ts";
import { elapsed, moment, plural, total } from "../format.ts";
import { type Action, useAction, useFeed, useNow, useTitle } from "../hooks.ts";
import { Icon } from "../parts/icon.tsx";
import { Await, Failure } from "../parts/notices.tsx";
import { Progress, SessionBadge, SessionEnd, Tally } from "../parts/states.tsx";
import { go, linkWith, numberIn, type Route } from "../route.ts";
import { DropPanel } from "../session/drop-panel.tsx";
import { Causes } from "../session/explanation.tsx";
import { GraphTab } from "../session/graph-tab.tsx";
import { TimelineTab } from "../session/timeline-tab.tsx";
import type { Source } from "../source.ts";

export function SessionPage({ source, route }: { source: Source; route: Route }): VNode {
  const loaded = useFeed(source.session, source.path ?? "");
  const action = useAction();
  useTitle(loaded.value ? loaded.value.name || loaded.value.id : "Session");
  const drop = numberIn(route, "drop");
  const isTimeline = route.query.get("tab") === "timeline";
  const Tab = isTimeline ? TimelineTab : GraphTab;
  return (
    <Await loaded={loaded}>
      {(session) => (
        <SessionEnd.Provider value={session.endedAt}>
          <div class={session.endedAt > 0 ? "split ended" : "split"}>
            <div class="stack">
              <Heading session={session} path={source.path} action={action} />
              <Failure error={action.error} />
              {session.failure && (
                <div class="notice error" role="alert">
                  <Icon name="warning" />
                  <div>
                    <strong>{session.failure.causes.length > 0 ? "What went wrong" : session.failure.summary}</strong>
                    <Causes explanation={session.failure} />
                  </div>
                </div>
              )}
              <nav class="tabs" aria-label="Views">
                <a href={linkWith({ tab: undefined })} aria-current={!isTimeline}>
                  Graph
                </a>
                <a href={linkWith({ tab: "timeline" })} aria-current={isTimeline}>
                  Timeline
                </a>
              </nav>
              <Tab source={source} session={session} route={route} />
            </div>
            {drop !== undefined && <DropPanel source={source} index={drop} revision={session.revision} />}
          </div>
        </SessionEnd.Provider>
      )}
    </Await>
  );
}

function Heading({ session, path, action }: { session: SessionView; path?: string; action: Action }): VNode {
  const { id, name, state, apps } = session;
  const isActive = state === "RUNNING" || state === "DEPLOYING";
  const now = useNow(isActive && !!path);
  const cancel = (): unknown =>
    confirm("Cancel this run? It can be resumed later.") && action.run(() => post(`${path}/cancel`));
  const remove = (): unknown =>
    confirm(`Delete the session ${id}, with its logs and the data in its folder?`) &&
    action.run(() => post(`${path}/destroy`).then(() => go("#/")));
  return (
    <header class="heading">
      <div class="title">
        <h1>{name || id}</h1>
        <span role="status" aria-label="State" class="grow">
          <SessionBadge session={session} />
        </span>
        {path && isActive && (
          <button type="button" disabled={action.busy} onClick={cancel}>
            <Icon name="cancelled" /> Cancel
          </button>
        )}
        {path && !isActive && (
          <button type="button" disabled={action.busy} onClick={remove}>
            Delete
          </button>
        )}
        {path && (state === "FAILED" || state === "CANCELLED") && (
          <button
            type="button"
            class="primary"
            disabled={action.busy}
            onClick={() => action.run(() => post(`${path}/resume`))}
          >
            <Icon name="play" /> Resume
          </button>
        )}
      </div>
      <p class="meta muted">
        <code>{id}</code>
        <span>{moment(session.startedAt)}</span>
        {(isActive || session.endedAt > 0) && <span>{elapsed(session, now)}</span>}
        <span>{plural(session.drops, "drop")}</span>
        {session.simulated && <span>simulated</span>}
      </p>
      {total(apps) > 0 && (
        <>
          <Progress counts={apps} />
          <p class="meta">
            <strong>{plural(total(apps), "app")}</strong>
            <Tally counts={apps} labelled />
          </p>
        </>
      )}
    </header>
  );
}

import type { VNode } from "preact";
import type { SessionView, TimeLeft } from "../../views/model.ts";
import { post } from "../api.ts";
import { duration, elapsed, moment, plural, total } from "../format.ts";
import { type Action, useAction, useFeed, useNow, useTitle } from "../hooks.ts";
import { Icon } from "../parts/icon.tsx";
import { Await, Failure } from "../parts/notices.tsx";
import { Progress, SessionBadge, SessionEnd, Tally } from "../parts/states.tsx";
import { DownloadButton } from "../parts/text.tsx";
import { go, linkWith, numberIn, type Route } from "../route.ts";
import { DropPanel } from "../session/drop-panel.tsx";
import { Causes } from "../session/explanation.tsx";
import { OverviewTab } from "../session/overview-tab.tsx";
import { ProvenanceTab } from "../session/provenance.tsx";
import { ReuseTab } from "../session/reuse.tsx";
import { TimelineTab } from "../session/timeline-tab.tsx";
import { UsageTab } from "../session/usage-tab.tsx";
import { fetched, type Source } from "../source.ts";

const TABS = [
  { name: undefined, label: "Overview", View: OverviewTab },
  { name: "timeline", label: "Timeline", View: TimelineTab },
  { name: "usage", label: "Usage", View: UsageTab },
  { name: "reuse", label: "Reuse", View: ReuseTab },
  { name: "provenance", label: "Provenance", View: ProvenanceTab },
];
const ESTIMATE_EVERY_MS = 3_000;

export function SessionPage({ source, route }: { source: Source; route: Route }): VNode {
  const loaded = useFeed(source.session, source.path ?? "");
  const action = useAction();
  useTitle(loaded.value ? loaded.value.name || loaded.value.id : "Session");
  const drop = numberIn(route, "drop");
  const tab = TABS.find(({ name }) => name === route.query.get("tab")) ?? TABS[0];
  return (
    <Await loaded={loaded}>
      {(session) => (
        <SessionEnd.Provider value={session.endedAt}>
          <div class={session.endedAt > 0 ? "split ended" : "split"}>
            <div class="stack">
              <Heading session={session} source={source} action={action} />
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
                {TABS.filter(({ name }) => name !== "reuse" || session.savedSeconds !== undefined).map(
                  ({ name, label }) => (
                    <a key={label} href={linkWith({ tab: name })} aria-current={name === tab.name}>
                      {label}
                    </a>
                  ),
                )}
              </nav>
              <tab.View source={source} session={session} route={route} />
            </div>
            {drop !== undefined && <DropPanel source={source} index={drop} revision={session.revision} />}
          </div>
        </SessionEnd.Provider>
      )}
    </Await>
  );
}

/** An estimate that cannot be read is left out, since the session's own feed reports what is wrong. */
function Remaining({ path, now }: { path: string; now: number }): VNode | null {
  const { value } = useFeed(fetched<TimeLeft>(`${path}/time-left`), path, String(Math.floor(now / ESTIMATE_EVERY_MS)));
  if (value?.seconds === undefined) return null;
  return (
    <strong>
      {value.unknownApps > 0 ? "at least" : "about"} {duration(Math.max(1, Math.ceil(value.seconds)))} left
    </strong>
  );
}

function Heading({ session, source, action }: { session: SessionView; source: Source; action: Action }): VNode {
  const { path, madeAt } = source;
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
        <div class="actions">
          {path && <DownloadButton path={`${path}/report`} label="Report" />}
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
      </div>
      <p class="meta muted">
        <code>{id}</code>
        <span>{moment(session.startedAt)}</span>
        {(isActive || session.endedAt > 0) && <span>{elapsed(session, madeAt ?? now)}</span>}
        {path && state === "RUNNING" && <Remaining path={path} now={now} />}
        <span>{plural(session.drops, "drop")}</span>
        {session.simulated && <span>simulated</span>}
      </p>
      {total(apps) > 0 && (
        <>
          <Progress counts={apps} />
          <p class="meta">
            <strong>{plural(total(apps), "app")}</strong>
            <Tally counts={apps} labelled />
            {apps.reused > 0 && <span class="muted">Reuse saved {duration(session.savedSeconds ?? 0)} of work.</span>}
          </p>
        </>
      )}
    </header>
  );
}

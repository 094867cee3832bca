import type { VNode } from "preact";
import { elapsed, number } from "../format.ts";
import { useFeed, useNow } from "../hooks.ts";
import { Failure } from "../parts/notices.tsx";
import { linkWith } from "../route.ts";
import type { TabProps } from "./tab.ts";

const MOST_SHOWN = 5;

export function RunningApps({ source, session }: TabProps): VNode {
  const query = { state: "running", appsOnly: true, offset: 0 } as const;
  const { value, error } = useFeed(source.drops(query), session.id, session.revision);
  const now = useNow(source.path !== undefined);
  const apps = value?.drops.slice(0, MOST_SHOWN) ?? [];
  const more = session.apps.running - MOST_SHOWN;
  return (
    <section class="card" aria-label="Running now">
      <div class="toolbar">
        <h2 class="grow">Running now</h2>
        {more > 0 && <a href={linkWith({ state: "running", offset: undefined })}>and {number(more)} more</a>}
        {value && apps.length === 0 && <span class="muted">No app is on record as running.</span>}
      </div>
      <Failure error={error} />
      <ul class="running-apps">
        {apps.map((app) => (
          <li key={app.index}>
            <a href={linkWith({ drop: app.index })} aria-label={`The log of ${app.name}`}>
              {app.name}
            </a>
            <span class="muted">
              {elapsed(app, source.madeAt ?? now)} on {app.node}
            </span>
            <code title={app.command}>{app.command}</code>
          </li>
        ))}
      </ul>
    </section>
  );
}

import type { VNode } from "preact";
import type { AttemptView, ReuseRow } from "../../views/model.ts";
import { duration, elapsed, moment, number, plural } from "../format.ts";
import { useFeed } from "../hooks.ts";
import { Icon } from "../parts/icon.tsx";
import { Await } from "../parts/notices.tsx";
import { SortedTable } from "../parts/table.tsx";
import { linkWith, sessionLink } from "../route.ts";
import type { Source } from "../source.ts";
import type { TabProps } from "./tab.ts";

export function ReuseTab({ source, session }: TabProps): VNode {
  return (
    <Await loaded={useFeed(source.reuse, session.id, session.state)}>
      {(rows) => (
        <section class="card" aria-label="Reuse by node">
          <SortedTable
            rows={rows}
            columns={{
              Node: (row) => row.name,
              Reused: (row) => row.reused,
              Ran: (row) => row.ran,
              "Time saved": (row) => row.savedSeconds,
              "Why it ran": (row) => row.reasons.at(0)?.text,
            }}
          >
            {(row) => <Row key={row.group} row={row} />}
          </SortedTable>
          <p class="gantt-legend muted">
            The time saved is how long the reused apps took when they ran, added up. Choose a reason for its details.
          </p>
        </section>
      )}
    </Await>
  );
}

function Row({ row: { name, reused, ran, savedSeconds, reasons, others } }: { row: ReuseRow }): VNode {
  return (
    <tr>
      <td class="clip">
        <strong>{name}</strong>
      </td>
      <td>{number(reused)}</td>
      <td>{number(ran)}</td>
      <td>{reused > 0 && duration(savedSeconds)}</td>
      <td class="wrap reasons">
        {reasons.map(({ text, apps, drop }) => (
          <div key={drop}>
            <a href={linkWith({ drop })}>{text}</a> {apps < ran && <span class="muted">({plural(apps, "app")})</span>}
          </div>
        ))}
        {others > 0 && <div class="muted">{plural(others, "app")} for other reasons</div>}
      </td>
    </tr>
  );
}

/** Whose result an app has taken over, or why it ran in a session that reuses results. */
export function ReuseNote({ source, attempts }: { source: Source; attempts: AttemptView[] }): VNode | null {
  const origin = attempts.at(-1)?.reusedFrom;
  if (origin) {
    return (
      <div class="notice reused">
        <Icon name="reused" />
        <p>
          This did not run. It took the result of <code>{origin.oid}</code> in the session{" "}
          {source.path ? <a href={sessionLink(origin.session)}>{origin.session}</a> : origin.session}, which ran for{" "}
          {elapsed(origin)} on {origin.node}, on {moment(origin.startedAt)}.
        </p>
      </div>
    );
  }
  const [reason, ...difference] = attempts.find(({ whyRun }) => whyRun)?.whyRun?.split("\n") ?? [];
  if (!reason) return null;
  return (
    <div class="notice">
      <div>
        <p>This ran because {reason}.</p>
        {difference.length > 0 && <pre>{difference.join("\n")}</pre>}
      </div>
    </div>
  );
}

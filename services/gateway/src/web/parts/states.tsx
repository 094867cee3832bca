import { createContext, type VNode } from "preact";
import { useContext } from "preact/hooks";
import { type Counts, type SessionRow, STATES, type State } from "../../views/model.ts";
import { compact, number, total } from "../format.ts";
import { Icon } from "./icon.tsx";

type Labels = Record<State, string>;

const LABELS: Labels = {
  completed: "Completed",
  reused: "Reused",
  running: "Running",
  error: "Failed",
  notRun: "Not run",
  cancelled: "Cancelled",
  skipped: "Skipped",
  waiting: "Waiting",
};

/** When the session that is shown ended; 0 while it goes on. */
export const SessionEnd = createContext(0);

/** What the record of an ended session has as running was cut short. */
export function useLabels(isApp = true): Labels {
  const running = useContext(SessionEnd) > 0 ? "Interrupted" : LABELS.running;
  return { ...LABELS, running, notRun: isApp ? LABELS.notRun : "Not made" };
}

const SESSION_STATES: Record<SessionRow["state"], [State, string]> = {
  PRISTINE: ["waiting", "Empty"],
  BUILDING: ["waiting", "Building"],
  DEPLOYING: ["running", "Deploying"],
  RUNNING: ["running", "Running"],
  FINISHED: ["completed", "Finished"],
  CANCELLED: ["cancelled", "Cancelled"],
  FAILED: ["error", "Failed"],
};

export function Badge({ state, label, isApp }: { state: State; label?: string; isApp?: boolean }): VNode {
  const labels = useLabels(isApp);
  return (
    <span class={`badge ${state}`}>
      <Icon name={state} />
      {label ?? labels[state]}
    </span>
  );
}

export function SessionBadge({ session }: { session: SessionRow }): VNode {
  const [state, label] = SESSION_STATES[session.state];
  return <Badge state={state} label={label} />;
}

export function describeCounts(counts: Counts, labels: Labels): string {
  const present = STATES.filter((state) => counts[state] > 0);
  return present.map((state) => `${number(counts[state])} ${labels[state].toLowerCase()}`).join(", ") || "none";
}

export function Progress({ counts }: { counts: Counts }): VNode {
  return (
    <span class="progress" role="img" aria-label={describeCounts(counts, useLabels())}>
      {STATES.filter((state) => counts[state] > 0).map((state) => (
        <span key={state} class={`fill ${state}`} style={{ flexGrow: String(counts[state] / total(counts)) }} />
      ))}
    </span>
  );
}

/** Each state that has drops, by its sign and its count. */
export function Tally({ counts, labelled }: { counts: Counts; labelled?: boolean }): VNode {
  const labels = useLabels();
  return (
    <span class="tally">
      {STATES.filter((state) => counts[state] > 0).map((state) => (
        <span key={state} class={state} title={labels[state]}>
          <Icon name={state} />
          {labelled ? `${number(counts[state])} ${labels[state].toLowerCase()}` : compact(counts[state])}
        </span>
      ))}
    </span>
  );
}

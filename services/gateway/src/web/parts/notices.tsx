import type { ComponentChildren, VNode } from "preact";
import type { Problem } from "../../views/model.ts";
import type { ApiError } from "../api.ts";
import type { Loaded } from "../hooks.ts";
import { Icon, type IconName } from "./icon.tsx";

export function Empty({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children?: ComponentChildren;
}): VNode {
  return (
    <div class="empty">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** Messages put commands between backticks. */
function withCode(text: string): ComponentChildren {
  return text.split(/`([^`]+)`/).map((part, at) => (at % 2 === 1 ? <code key={at}>{part}</code> : part));
}

export function Problems({ problems }: { problems: Problem[] }): VNode {
  return (
    <ul class="problems">
      {problems.map(({ file, place, message, remedy }) => (
        <li key={place + message}>
          {(place || file) && <strong>{place || file}: </strong>}
          {withCode(message)}
          {remedy && <div class="muted">{withCode(remedy)}</div>}
        </li>
      ))}
    </ul>
  );
}

export function Failure({ error }: { error?: ApiError }): VNode | null {
  if (!error) return null;
  return (
    <div class="notice error" role="alert">
      <Icon name="warning" />
      {error.problems.length > 0 ? <Problems problems={error.problems} /> : <p>{withCode(error.message)}</p>}
    </div>
  );
}

/** Shows a value once it is there, and until then that it is coming or why it is not. */
export function Await<T>({ loaded, children }: { loaded: Loaded<T>; children(value: T): ComponentChildren }): VNode {
  const { value, error } = loaded;
  return (
    <>
      <Failure error={error} />
      {value !== undefined && children(value)}
      {value === undefined && !error && (
        <p class="loading" role="status">
          <Icon name="running" /> Loading…
        </p>
      )}
    </>
  );
}

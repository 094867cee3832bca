import type { ComponentChildren, VNode } from "preact";
import { number, percent } from "../format.ts";
import { Icon, type IconName } from "./icon.tsx";

interface IconButtonProps {
  icon: IconName;
  label: string;
  disabled?: boolean;
  onClick(): void;
}

export function IconButton({ icon, label, disabled, onClick }: IconButtonProps): VNode {
  return (
    <button type="button" class="square" aria-label={label} title={label} disabled={disabled} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

interface PagerProps {
  offset: number;
  shown: number;
  hasMore: boolean;
  onTurn(pages: number): void;
}

/** It is left out while everything fits on one page. */
export function Pager({ offset, shown, hasMore, onTurn }: PagerProps): VNode | null {
  if (!hasMore && offset === 0) return null;
  return (
    <>
      <span class="muted">
        {number(offset + 1)} to {number(offset + shown)}
      </span>
      <IconButton icon="left" label="Previous page" disabled={offset === 0} onClick={() => onTurn(-1)} />
      <IconButton icon="right" label="Next page" disabled={!hasMore} onClick={() => onTurn(1)} />
    </>
  );
}

interface GaugeProps {
  used: number;
  whole: number;
  children: ComponentChildren;
}

/** A bar for how much of something is used, which is marked when that is clearly more than all of it. */
export function Gauge({ used, whole, children }: GaugeProps): VNode {
  const style = { width: percent(Math.min(1, used / whole)) };
  return (
    <div class="gauge">
      <span class={whole > 0 ? "progress" : "progress absent"}>
        {used > 0 && whole > 0 && <span class={used > 1.25 * whole ? "fill cancelled" : "fill level"} style={style} />}
      </span>
      {children}
    </div>
  );
}

/** Those with nothing to say are left out. */
export function Facts({ facts }: { facts: Record<string, ComponentChildren> }): VNode {
  return (
    <dl class="facts">
      {Object.entries(facts).map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** A form's handler that gets its fields, and keeps the browser on the page. */
export function onFields(handle: (fields: Record<string, string>) => void): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    const fields = [...new FormData(event.currentTarget as HTMLFormElement)];
    handle(Object.fromEntries(fields.map(([name, value]) => [name, String(value).trim()])));
  };
}

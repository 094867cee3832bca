import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { DropPage, DropView } from "../../views/model.ts";
import { size } from "../format.ts";
import { useEvent, useFeed } from "../hooks.ts";
import { Facts, IconButton } from "../parts/controls.tsx";
import { Icon } from "../parts/icon.tsx";
import { Await } from "../parts/notices.tsx";
import { Badge, useLabels } from "../parts/states.tsx";
import { Text } from "../parts/text.tsx";
import { go, linkWith } from "../route.ts";
import type { Source } from "../source.ts";
import { Attempts } from "./attempts.tsx";
import { Causes } from "./explanation.tsx";
import { DropProvenance } from "./provenance.tsx";
import { ReuseNote } from "./reuse.tsx";

export function DropPanel({ source, index, revision }: { source: Source; index: number; revision: string }): VNode {
  const loaded = useFeed(source.drop(index), String(index), revision);
  const panel = useRef<HTMLElement>(null);
  const close = (): void => go(linkWith({ drop: undefined }));
  useEvent<KeyboardEvent>(window, "keydown", ({ key }) => key === "Escape" && close());
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    panel.current?.focus({ preventScroll: true });
    return () => opener?.focus({ preventScroll: true });
  }, [index]);
  return (
    <aside class="panel card" aria-label="Drop" ref={panel} tabIndex={-1}>
      <header class="toolbar">
        <h2>{loaded.value?.name ?? "Drop"}</h2>
        <span class="grow">{loaded.value && <Badge state={loaded.value.state} isApp={loaded.value.isApp} />}</span>
        <IconButton icon="error" label="Close" onClick={close} />
      </header>
      <div class="panel-body">
        <Await loaded={loaded}>{(drop) => <Details key={index} source={source} drop={drop} />}</Await>
      </div>
    </aside>
  );
}

function Details({ source, drop }: { source: Source; drop: DropView }): VNode {
  const { explanation, error, isApp, state, expired } = drop;
  return (
    <>
      {error && (
        <div class="notice error">
          <Icon name="warning" />
          <p>{error}</p>
        </div>
      )}
      {explanation && state !== "running" && (
        <div class="notice">
          <div>
            <p>{explanation.summary}</p>
            <Causes explanation={explanation} />
          </div>
        </div>
      )}
      <ReuseNote source={source} attempts={drop.attempts} />
      <Facts
        facts={{
          Oid: <code>{drop.oid}</code>,
          Class: <code>{drop.dropclass}</code>,
          Host: drop.node,
          Size: drop.size !== undefined && `${size(drop.size)}${expired ? ", since expired" : ""}`,
          Location: drop.location && <code>{drop.location}</code>,
          [isApp ? "Inputs" : "Producers"]: drop.upstream.drops.length > 0 && <Neighbours page={drop.upstream} />,
          [isApp ? "Outputs" : "Consumers"]: drop.downstream.drops.length > 0 && <Neighbours page={drop.downstream} />,
        }}
      />
      {drop.attempts.length > 0 && <Attempts source={source} drop={drop} />}
      {!isApp && state === "completed" && !expired && <Data source={source} index={drop.index} />}
      <DropProvenance source={source} drop={drop} />
    </>
  );
}

function Neighbours({ page: { drops, hasMore } }: { page: DropPage }): VNode {
  const labels = useLabels(drops[0].isApp);
  return (
    <span class="neighbours">
      {drops.map(({ index, name, oid, state }) => (
        <a key={index} href={linkWith({ drop: index })} title={`${oid}: ${labels[state]}`}>
          <span class={state}>
            <Icon name={state} />
          </span>
          {name}
        </a>
      ))}
      {hasMore && <span class="muted">and more</span>}
    </span>
  );
}

function Data({ source, index }: { source: Source; index: number }): VNode {
  const path = source.path && `${source.path}/drops/${index}/data`;
  return (
    <Await loaded={useFeed(source.preview(index), String(index))}>
      {(excerpt) => <Text title="Data" excerpt={excerpt} path={path} />}
    </Await>
  );
}

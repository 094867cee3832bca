import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Results } from "../../views/model.ts";
import { number, size } from "../format.ts";
import { useFeed } from "../hooks.ts";
import { Pager } from "../parts/controls.tsx";
import { Await, Failure } from "../parts/notices.tsx";
import { Content, DownloadButton } from "../parts/text.tsx";
import { linkWith } from "../route.ts";
import type { Source } from "../source.ts";
import type { TabProps } from "./tab.ts";

/** Only these have their previews fetched. */
const RESULTS_PER_PAGE = 4;

export function ResultList({ source, session }: TabProps): VNode {
  const { value: { drops = [], hasMore = false } = {}, error } = useFeed(source.results, session.id, session.revision);
  const [offset, setOffset] = useState(0);
  if (drops.length === 0) return <Failure error={error} />;
  const shown = drops.slice(offset, offset + RESULTS_PER_PAGE);
  return (
    <section class="card" aria-label="Results">
      <div class="toolbar">
        <h2>Results</h2>
        <span class="muted grow">
          {hasMore && "the first "}
          {number(drops.length)}
        </span>
        <Pager
          offset={offset}
          shown={shown.length}
          hasMore={offset + shown.length < drops.length}
          onTurn={(pages) => setOffset(offset + pages * RESULTS_PER_PAGE)}
        />
      </div>
      <div class="results">
        {shown.map((result) => (
          <Result key={`${result.index} ${result.location}`} source={source} result={result} />
        ))}
      </div>
    </section>
  );
}

function Result({ source, result }: { source: Source; result: Results["drops"][number] }): VNode {
  const { index, name, oid, location } = result;
  return (
    <article class="result" aria-label={name}>
      <header>
        <a href={linkWith({ drop: index })}>{name}</a>
        <span class="muted grow">{size(result.size)}</span>
        {source.path && <DownloadButton path={`${source.path}/drops/${index}/data`} quiet />}
      </header>
      <div class="result-preview">
        <Await loaded={useFeed(source.preview(index), String(index))}>
          {(excerpt) => <Content title={name} excerpt={excerpt} />}
        </Await>
      </div>
      <p class="mono muted path" title={location || oid}>
        <bdi>{location || oid}</bdi>
      </p>
    </article>
  );
}

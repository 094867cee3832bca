import type { VNode } from "preact";
import type { ReplicaPage } from "../../views/model.ts";
import { withQuery } from "../api.ts";
import { useFeed, useTitle } from "../hooks.ts";
import { onFields } from "../parts/controls.tsx";
import { Icon } from "../parts/icon.tsx";
import { Await, Empty } from "../parts/notices.tsx";
import { SortedTable } from "../parts/table.tsx";
import { go, linkWith, type Route } from "../route.ts";
import { fetched } from "../source.ts";

/** The catalog's pattern for names that contain the text, or that match it if it has a `*` or a `?`. */
function patternFor(text: string): string {
  const literal = text.replace(/[\\%_]/g, "\\$&");
  return /[*?]/.test(text) ? literal.replaceAll("*", "%").replaceAll("?", "_") : text && `%${literal}%`;
}

export function ReplicasPage({ route }: { route: Route }): VNode {
  useTitle("Replicas");
  const [name, site] = ["name", "site"].map((key) => route.query.get(key) ?? "");
  const path = withQuery("replicas", { lfn: patternFor(name), site: patternFor(site) });
  const search = fetched<ReplicaPage>(path);
  return (
    <div class="stack">
      <form class="title" onSubmit={onFields((fields) => go(linkWith(fields)))}>
        <h1 class="grow">Replicas</h1>
        <input
          type="search"
          name="name"
          aria-label="Logical name"
          placeholder="Logical name, or *.fits"
          defaultValue={name}
        />
        <input type="search" name="site" aria-label="Site" placeholder="Site" defaultValue={site} />
        <button type="submit">
          <Icon name="search" /> Search
        </button>
      </form>
      <Await loaded={useFeed(search, path)}>
        {({ replicas, hasMore }) => (
          <div class="card">
            {replicas.length === 0 ? (
              <Empty icon="search" title={name || site ? "No replica matches" : "The catalog is empty"}>
                <p>
                  Pegasus workflows register their outputs here, and <code>freshet replica</code> adds others.
                </p>
              </Empty>
            ) : (
              <SortedTable
                rows={replicas}
                columns={{
                  "Logical name": ({ lfn }) => lfn,
                  Copy: ({ pfn }) => pfn,
                  Site: ({ site }) => site,
                  Attributes: ({ attributes }) => Object.entries(attributes).join(),
                }}
              >
                {({ lfn, pfn, site, attributes }) => (
                  <tr key={`${lfn} ${pfn} ${site}`}>
                    <td class="wrap">
                      <strong>{lfn}</strong>
                    </td>
                    <td class="mono wrap">{pfn}</td>
                    <td>{site}</td>
                    <td class="mono muted wrap">
                      {Object.entries(attributes).map(([key, value]) => (
                        <div key={key}>{`${key}=${value}`}</div>
                      ))}
                    </td>
                  </tr>
                )}
              </SortedTable>
            )}
            {hasMore && (
              <p class="toolbar muted">These are the first {replicas.length}. Narrow the search for others.</p>
            )}
          </div>
        )}
      </Await>
    </div>
  );
}

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { DropProvenanceView, DropView, SessionProvenance } from "../../views/model.ts";
import { number, size } from "../format.ts";
import { useFeed } from "../hooks.ts";
import { Facts } from "../parts/controls.tsx";
import { Await } from "../parts/notices.tsx";
import { SortedTable } from "../parts/table.tsx";
import { Text } from "../parts/text.tsx";
import { currentRoute, linkWith } from "../route.ts";
import type { Source } from "../source.ts";
import type { TabProps } from "./tab.ts";

const SIGNATURES = [
  ["recompute", "Recompute", "What was done: the classes, parameters, links and states."],
  ["reproduce", "Reproduce", "What came of it: the size and checksum of all data."],
  ["signature", "Signature", "Both together. Two sessions that share it did the same and made the same."],
] as const;

export function ProvenanceTab({ source, session }: TabProps): VNode {
  return (
    <Await loaded={useFeed(source.provenance, session.id, session.state)}>
      {(provenance) => (
        <>
          <section class="card" aria-label="Signatures">
            <div class="toolbar">
              <h2>Signatures</h2>
              {!provenance.final && <span class="muted">They will change until the session ends.</span>}
            </div>
            <dl class="facts signatures">
              {SIGNATURES.map(([key, name, meaning]) => (
                <div key={key}>
                  <dt>{name}</dt>
                  <dd>
                    <code>{provenance[key]}</code>
                    <div class="muted">{meaning}</div>
                  </dd>
                </div>
              ))}
            </dl>
          </section>
          {provenance.results.length > 0 && <ResultTable provenance={provenance} />}
        </>
      )}
    </Await>
  );
}

function ResultTable({ provenance: { results, hasMore } }: { provenance: SessionProvenance }): VNode {
  return (
    <section class="card" aria-label="Provenance of the results">
      <div class="toolbar">
        <h2>{hasMore ? `The first ${results.length} results` : "Results"}</h2>
        <span class="muted">Choose one, and follow its producers back to see how it came to be.</span>
      </div>
      <SortedTable
        rows={results}
        columns={{
          Name: ({ name }) => name,
          Oid: ({ oid }) => oid,
          Content: ({ dataHash }) => dataHash || undefined,
          Signature: ({ signature }) => signature,
        }}
      >
        {({ index, name, oid, dataHash, signature }) => (
          <tr key={index}>
            <td>
              <a class="row-link" href={linkWith({ drop: index })}>
                {name}
              </a>
            </td>
            <td class="mono muted oid" title={oid}>
              <bdi>{oid}</bdi>
            </td>
            <td class="mono">{dataHash}</td>
            <td class="mono muted">{signature.slice(0, 16)}</td>
          </tr>
        )}
      </SortedTable>
    </section>
  );
}

/** It is read only once it is opened, since one signature takes those of everything upstream. */
export function DropProvenance({ source, drop }: { source: Source; drop: DropView }): VNode {
  const [isOpen, setOpen] = useState(currentRoute().query.get("tab") === "provenance");
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Provenance</summary>
      {isOpen && <Origin source={source} drop={drop} />}
    </details>
  );
}

function Origin({ source, drop }: { source: Source; drop: DropView }): VNode {
  return (
    <Await loaded={useFeed(source.dropProvenance(drop.index), String(drop.index), drop.state)}>
      {({ signature, dataHash, parameters, read, wrote }) => (
        <section class="origin" aria-label="Provenance">
          <Facts
            facts={{
              Signature: <code>{signature}</code>,
              Content: dataHash && <code>{dataHash}</code>,
              Read: read.uses.length > 0 && <Uses {...read} />,
              Wrote: wrote.uses.length > 0 && <Uses {...wrote} />,
            }}
          />
          {parameters.text && <Text title="Signed parameters" excerpt={parameters} />}
        </section>
      )}
    </Await>
  );
}

function Uses({ uses, more }: DropProvenanceView["read"]): VNode {
  return (
    <ul class="problems">
      {uses.map(({ index, oid, size: bytes, checksum }) => (
        <li key={index}>
          <a href={linkWith({ drop: index })}>{oid}</a>{" "}
          {checksum !== undefined && (
            <span class="muted">
              {size(bytes)}, <code>{checksum.toString(16).padStart(8, "0")}</code>
            </span>
          )}
        </li>
      ))}
      {more > 0 && <li class="muted">and {number(more)} more</li>}
    </ul>
  );
}

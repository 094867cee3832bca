import { ALGORITHM_NAMES } from "@freshet/graph/algorithm-names";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Preview } from "../../views/model.ts";
import { post } from "../api.ts";
import { duration, number, size } from "../format.ts";
import { useAction, useFeed, useTitle } from "../hooks.ts";
import { Facts } from "../parts/controls.tsx";
import { Gantt } from "../parts/gantt.tsx";
import { GraphView } from "../parts/graph.tsx";
import { Icon } from "../parts/icon.tsx";
import { Await, Failure, Problems } from "../parts/notices.tsx";
import { go, sessionLink } from "../route.ts";
import { embedded, once } from "../source.ts";

const MOST_WARNINGS = 10;

interface Options {
  algorithm: string;
  simulate: boolean;
  settings: string;
  reuse: boolean;
  rerun: string;
}

function formOf(file: File, fields: Options & { sessionId?: string }): FormData {
  const form = new FormData();
  form.set("name", file.name);
  form.set("content", file);
  for (const [name, value] of Object.entries(fields)) form.set(name, String(value));
  return form;
}

export function NewRunPage({ file, onFile }: { file?: File; onFile(file: File): void }): VNode {
  useTitle("New run");
  return (
    <div class="stack">
      <header class="title">
        <h1>New run</h1>
      </header>
      <label class={file ? "dropzone chosen" : "dropzone"}>
        <Icon name="upload" />
        <strong>{file ? `${file.name} (${size(file.size)})` : "Drop a workflow here, or choose one"}</strong>
        <span class="muted">
          {file
            ? "Drop or choose another"
            : "An EAGLE graph, a physical graph, or a Pegasus workflow in YAML, DAX or WfFormat"}
        </span>
        <input
          type="file"
          class="unseen"
          aria-label="Workflow file"
          onChange={({ currentTarget }) => {
            if (currentTarget.files?.[0]) onFile(currentTarget.files[0]);
            // So that the same file can be chosen again once it is mended.
            currentTarget.value = "";
          }}
        />
      </label>
      {file && <Proposal file={file} />}
    </div>
  );
}

function Proposal({ file }: { file: File }): VNode {
  const { algorithm = "", simulate = false } = embedded.handover ?? {};
  const [options, setOptions] = useState<Options>({
    // EAGLE asks for metis unless told otherwise, and the stack may have no library for it.
    algorithm: ALGORITHM_NAMES.some((name) => name === algorithm) && algorithm !== "metis" ? algorithm : "auto",
    simulate,
    settings: "",
    reuse: false,
    rerun: "",
  });
  const [sessionId, setSessionId] = useState("");
  const change = (changes: Partial<Options>): void => setOptions({ ...options, ...changes });
  const plan = once((signal) => post<Preview>("preview", formOf(file, options), signal));
  const loaded = useFeed(plan, JSON.stringify([file.name, file.size, file.lastModified, options]));
  const starting = useAction();
  function start(event: Event): void {
    event.preventDefault();
    starting.run(async () => {
      go(sessionLink((await post<{ id: string }>("sessions", formOf(file, { ...options, sessionId }))).id));
    });
  }
  return (
    <>
      <form class="card options" onSubmit={start}>
        <label>
          Session id
          <input placeholder="Made up if empty" onInput={({ currentTarget }) => setSessionId(currentTarget.value)} />
        </label>
        <label>
          Placement
          <select
            value={options.algorithm}
            onChange={({ currentTarget }) => change({ algorithm: currentTarget.value })}
          >
            {ALGORITHM_NAMES.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
        <label class="grow">
          Settings, one to a line
          <textarea
            rows={1}
            placeholder="node.field=value"
            onChange={({ currentTarget }) => change({ settings: currentTarget.value })}
          />
        </label>
        {options.reuse && (
          <label>
            Nodes to run again, one to a line
            <textarea
              rows={1}
              placeholder="None"
              onChange={({ currentTarget }) => change({ rerun: currentTarget.value })}
            />
          </label>
        )}
        <label class="check">
          <input
            type="checkbox"
            checked={options.reuse}
            onChange={({ currentTarget }) => change({ reuse: currentTarget.checked, rerun: "" })}
          />
          Reuse earlier results
        </label>
        <label class="check">
          <input
            type="checkbox"
            checked={options.simulate}
            onChange={({ currentTarget }) => change({ simulate: currentTarget.checked })}
          />
          Simulate
        </label>
        <button type="submit" class="primary" disabled={!loaded.value || starting.busy}>
          <Icon name={starting.busy ? "running" : "play"} /> Run
        </button>
      </form>
      <Failure error={starting.error} />
      <Await loaded={loaded}>{(preview) => <Plan preview={preview} />}</Await>
    </>
  );
}

function Plan({ preview: { warnings, outline, timeline, ...rest } }: { preview: Preview }): VNode {
  return (
    <>
      {warnings.length > 0 && (
        <div class="notice cancelled">
          <Icon name="warning" />
          <div>
            <Problems problems={warnings.slice(0, MOST_WARNINGS)} />
            {warnings.length > MOST_WARNINGS && <p class="muted">and {number(warnings.length - MOST_WARNINGS)} more</p>}
          </div>
        </div>
      )}
      <section class="card" aria-label="Plan">
        <div class="figures">
          <Facts
            facts={{
              Format: rest.format,
              Drops: number(rest.drops),
              Apps: number(rest.apps),
              "To be reused": rest.reused > 0 && number(rest.reused),
              Hosts: number(timeline.hosts.length),
              "Predicted time": duration(timeline.plannedSeconds),
            }}
          />
        </div>
        <GraphView outline={outline} />
      </section>
      <section class="card" aria-label="Planned timeline">
        <Gantt timeline={timeline} />
      </section>
    </>
  );
}

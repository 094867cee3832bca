import { sortKeyOf } from "../views/drop-order.ts";
import {
  type DataPreview,
  DROPS_PER_PAGE,
  type DropPage,
  type DropProvenanceView,
  type DropQuery,
  type DropView,
  type Embedded,
  type Logs,
  type Report,
  type Results,
  type ReuseRow,
  type SessionProvenance,
  type SessionView,
  type Timeline,
  type TimelineQuery,
  type UsageView,
} from "../views/model.ts";
import { sortBy } from "../views/sorting.ts";
import { ApiError, events, get, withQuery } from "./api.ts";

export const embedded: Embedded = JSON.parse(document.getElementById("embedded")?.textContent ?? "{}");

/** A value now, and perhaps again whenever it changes. */
export type Feed<T> = (signal: AbortSignal) => AsyncIterable<T>;

export function once<T>(read: (signal: AbortSignal) => T | Promise<T>): Feed<T> {
  return async function* (signal) {
    yield await read(signal);
  };
}

export function fetched<T>(path: string): Feed<T> {
  return once((signal) => get<T>(path, signal));
}

export function live<T>(path: string): Feed<T> {
  return (signal) => events<T>(path, signal);
}

/** Where a session's page gets what it shows. */
export interface Source {
  /** The session's place in the gateway's API. A report has none, and so offers no actions or downloads. */
  path?: string;
  /** When a report was made, which is where its clocks stand. */
  madeAt?: number;
  session: Feed<SessionView>;
  timeline(query: TimelineQuery): Feed<Timeline>;
  drops(query: DropQuery): Feed<DropPage>;
  results: Feed<Results>;
  usage: Feed<UsageView>;
  reuse: Feed<ReuseRow[]>;
  provenance: Feed<SessionProvenance>;
  drop(index: number): Feed<DropView>;
  preview(index: number): Feed<DataPreview>;
  dropProvenance(index: number): Feed<DropProvenanceView>;
  logs(index: number, attempt: number): Feed<Logs>;
}

export function gatewaySource(id: string): Source {
  const path = `sessions/${encodeURIComponent(id)}`;
  return {
    path,
    session: live(path),
    timeline: (query) => live(withQuery(`${path}/timeline`, query)),
    drops: (query) => fetched(withQuery(`${path}/drops`, query)),
    results: fetched(`${path}/results`),
    reuse: live(`${path}/reuse`),
    usage: live(`${path}/usage`),
    provenance: fetched(`${path}/provenance`),
    drop: (index) => fetched(`${path}/drops/${index}`),
    preview: (index) => fetched(`${path}/drops/${index}/head`),
    dropProvenance: (index) => fetched(`${path}/drops/${index}/provenance`),
    logs: (index, attempt) => live(`${path}/drops/${index}/logs/${attempt}`),
  };
}

const NO_PREVIEW = { text: "", partial: false, unavailable: "The report has no preview of this." };

export function reportSource(report: Report): Source {
  const { session, timelines, drops, logs } = report;
  const dropAt = (index: number): Report["drops"][number] | undefined => drops.find((drop) => drop.index === index);
  const kept = <T>(value: T | undefined): Feed<T> =>
    once(() => value ?? Promise.reject(new ApiError(404, "The report leaves this out. The live page has it.")));
  return {
    madeAt: report.madeAt,
    session: kept(session),
    timeline: ({ only }) => kept(timelines[only ?? "both"]),
    drops({ group, state, name, offset, appsOnly, sort, descending }) {
      const matches = drops.filter(
        (drop) =>
          (drop.isApp || !appsOnly) &&
          drop.state === (state ?? drop.state) &&
          (name ? drop.name === name || drop.oid === name : drop.group === (group ?? drop.group)),
      );
      const now = session.endedAt || report.madeAt;
      const found = sort ? sortBy(matches, (drop) => sortKeyOf(drop, sort, now), descending) : matches;
      const end = offset + DROPS_PER_PAGE;
      return kept({ drops: found.slice(offset, end), hasMore: found.length > end });
    },
    results: kept(report.results),
    reuse: kept(report.reuse),
    usage: kept(report.usage),
    provenance: kept(report.provenance),
    drop: (index) => kept(dropAt(index)),
    preview: (index) => kept(dropAt(index)?.preview ?? NO_PREVIEW),
    dropProvenance: (index) => kept(dropAt(index)?.provenance),
    logs: (index, attempt) => kept(logs[`${index}/${attempt}`]),
  };
}

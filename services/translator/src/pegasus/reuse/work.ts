// A job's work is all that decides its outputs: its own parts, and the work of the jobs before it.

import { hashText } from "@freshet/content/hash";

const MARK_LENGTH = 6;
/** Each output is registered with so many marks at most. A change in a later part is noticed, but not named. */
const MOST_MARKS = 20;

/** One thing that a job's result depends on. */
export interface Part {
  /** What to call it after "its", such as `command` or `input "sky.fits"`. */
  readonly name: string;
  /** Absent if it cannot be looked at from here. */
  readonly hash?: string;
  /** What to say of it when it differs, if not "changed". */
  readonly verb?: string;
}

export function partOf(name: string, value: unknown): Part {
  return { name, hash: hashText(`${name}\0${JSON.stringify(value)}`) };
}

/** A job that another follows, with the logical name that passes between them, if any. */
export type Link = readonly [lfn: string, work: Work];

export interface Work {
  readonly job: string;
  readonly parts: readonly Part[];
  readonly before: readonly Link[];
  /** Absent if any part of it, or of the work before it, has none. */
  readonly hash?: string;
  /** The starts of the hashes of its own parts, and then of those before it. */
  readonly marks: string;
}

export function workOf(job: string, parts: readonly Part[], before: readonly Link[]): Work {
  if (parts.some(({ hash }) => !hash) || before.some(([, { hash }]) => !hash)) return { job, parts, before, marks: "" };
  const hashes = parts.map(({ hash = "" }) => hash);
  const marks = new Set(hashes.slice(0, MOST_MARKS).map((hash) => hash.slice(0, MARK_LENGTH)));
  for (const [lfn, work] of before) {
    hashes.push(`${work.hash}${lfn}`);
    for (let at = 0; at < work.marks.length && marks.size < MOST_MARKS; at += MARK_LENGTH) {
      marks.add(work.marks.slice(at, at + MARK_LENGTH));
    }
  }
  // The Python API lists a job's files and parents in another order each time.
  return { job, parts, before, hash: hashText(hashes.sort().join("\0")), marks: [...marks].join("") };
}

/** What one output is registered with. */
export type Provenance = { work: string; marks: string };

export function provenanceOf(work: Work | undefined, lfn: string): Provenance | undefined {
  return work?.hash ? { work: hashText(`${work.hash}${lfn}`), marks: work.marks } : undefined;
}

/** Why a job's work is not the one that was registered with these marks. */
export function differenceOf(work: Work, earlierMarks: string): string {
  const mark = marksIn(work.marks).find((each) => !marksIn(earlierMarks).includes(each));
  const isCause = ({ hash }: Part): boolean => (mark ? hash?.startsWith(mark) === true : !hash);
  const leadsThere = ([, { hash, marks }]: Link): boolean => (mark ? marksIn(marks).includes(mark) : !hash);
  for (let at: Work | undefined = work; at; at = at.before.find(leadsThere)?.[1]) {
    const part = at.parts.find(isCause);
    if (!part) continue;
    const whose = at === work ? "its" : `it depends on job "${at.job}", whose`;
    return `${whose} ${part.name} ${mark ? (part.verb ?? "changed") : "cannot be checked from here"}`;
  }
  return "something that it depends on changed";
}

function marksIn(marks: string): string[] {
  return marks.match(new RegExp(`.{${MARK_LENGTH}}`, "g")) ?? [];
}

import type { Problem } from "@freshet/input/problems";

type Named = { id: string; name: string };

/** What a finding is about: a node, or a place given in words. */
export type Subject = Named | string;

export function quoted({ id, name }: Named): string {
  return `"${name.trim().replace(/\s+/g, " ") || id}"`;
}

/** Gathers what is wrong with one file, so that everything is reported at once, and once. */
export class Findings {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  /** The patterns of items for which the client has yet to send the files. */
  readonly patterns = new Set<string>();
  private readonly seen = new Set<string>();
  private readonly file: string;

  constructor(file: string) {
    this.file = file;
  }

  problem(subject: Subject, message: string, remedy: string): void {
    this.add(this.problems, subject, message, remedy);
  }

  warning(subject: Subject, message: string, remedy: string): void {
    this.add(this.warnings, subject, message, remedy);
  }

  private add(list: Problem[], subject: Subject, message: string, remedy: string): void {
    const place =
      typeof subject === "string" ? subject : `node ${quoted(subject)}${subject.name && ` (${subject.id})`}`;
    const key = `${place}\0${message}`;
    if (!this.seen.has(key)) list.push({ file: this.file, place, message, remedy });
    this.seen.add(key);
  }
}

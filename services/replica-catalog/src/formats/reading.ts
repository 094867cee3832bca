import type { Replica } from "@freshet/api/replica_catalog";
import { InputError, type Problem } from "@freshet/input/problems";
import { normalised } from "../replica.ts";
import { type Fault, faultOf } from "../validation.ts";
import type { Source } from "./format.ts";

/** A line, or how to find it where that costs too much to do for every entry. */
type Line = number | (() => number);

/** Collects what is wrong with a file, and does for each entry what all formats have in common. */
export class Reading {
  private readonly source: Source;
  private readonly problems: Problem[] = [];

  constructor(source: Source) {
    this.source = source;
  }

  fail(line: Line, fault: Fault): undefined {
    this.problems.push({ file: this.source.file, place: `line ${typeof line === "number" ? line : line()}`, ...fault });
  }

  /** Fills in `${NAME}`. `\${` stands for itself. */
  expand(text: string, line: Line): string {
    if (!text.includes("${")) return text;
    return text.replace(/\\\$\{|\$\{([\w.]+)\}/g, (all, name?: string) => {
      if (name === undefined) return "${";
      const { variables } = this.source;
      const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
      if (value !== undefined) return value;
      this.fail(line, {
        message: `the variable ${name} is not set`,
        remedy: `Set it, or write \\${all} to keep the text.`,
      });
      return all;
    });
  }

  accept(given: Replica, line: Line): Replica | undefined {
    const replica = normalised(given);
    const fault = faultOf(replica);
    return fault ? this.fail(line, fault) : replica;
  }

  get problemCount(): number {
    return this.problems.length;
  }

  finish(): void {
    if (this.problems.length > 0) throw new InputError(this.problems);
  }
}

/** The text that `Reading.expand` turns back into this one. */
export function protectVariables(text: string): string {
  return text.includes("${") ? text.split("${").join("\\${") : text;
}

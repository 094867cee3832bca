import { SaxesParser } from "saxes";
import { booleanOf, choiceOf, type Reading } from "./reading.ts";

const DEEPEST = 100;

/** An XML element, without its namespace. What is wrong with it is reported by its line. */
export class Element {
  readonly name: string;
  readonly content: (Element | string)[] = [];
  private readonly attributes: Record<string, string>;
  private readonly line: number;
  private readonly reading: Reading;

  constructor(name: string, attributes: Record<string, string>, line: number, reading: Reading) {
    this.name = name;
    this.attributes = attributes;
    this.line = line;
    this.reading = reading;
  }

  problem(message: string, remedy: string): void {
    this.reading.problem(`line ${this.line}`, message, remedy);
  }

  /** An empty attribute counts as absent. */
  optional(name: string): string | undefined {
    const value = this.attributes[name];
    return value ? this.reading.expand(value) : undefined;
  }

  required(name: string): string {
    const value = this.optional(name);
    if (value === undefined) this.problem(`<${this.name}> has no ${name}`, `Add ${name}="...".`);
    return value ?? "";
  }

  choice<T extends string>(name: string, allowed: readonly T[]): T | undefined {
    const value = this.optional(name);
    if (value === undefined) return undefined;
    const chosen = choiceOf(value, allowed);
    if (!chosen) this.problem(`${name} of <${this.name}> cannot be "${value}"`, `Use one of ${allowed.join(", ")}.`);
    return chosen as T | undefined;
  }

  flag(name: string): boolean | undefined {
    const value = this.optional(name);
    if (value === undefined) return undefined;
    const flag = booleanOf(value);
    if (flag === undefined) this.problem(`${name} of <${this.name}> cannot be "${value}"`, "Use true or false.");
    return flag;
  }

  /** The first child of this name. */
  child(name: string): Element | undefined {
    return this.content.find((child): child is Element => typeof child !== "string" && child.name === name);
  }

  children(name: string): Element[] {
    return this.content.filter((child): child is Element => typeof child !== "string" && child.name === name);
  }

  /** Reports every child that is not one of these, since ignoring a misspelt one would change the run. */
  allow(names: readonly string[]): void {
    for (const child of this.content) {
      if (typeof child === "string" || names.includes(child.name)) continue;
      child.problem(`<${child.name}> does not belong in <${this.name}>`, `Use one of ${names.join(", ")}.`);
    }
  }

  /** Its own text, with the files that it mentions by their names. */
  get text(): string {
    const pieces = this.content.map((child) =>
      typeof child === "string" ? child : (child.optional("file") ?? child.optional("name") ?? ""),
    );
    return pieces.join("").trim();
  }
}

/**
 * Hands over the root's children one by one, so that a large document is never in memory as a tree, and gives the root.
 * The parser knows XML's five entities only: none is ever fetched, or defined by the document.
 */
export function readXml(text: string, reading: Reading, take: (child: Element, root: Element) => void): Element {
  const parser = new SaxesParser();
  const start = Math.max(0, text.indexOf("<"));
  const margin = text.slice(0, start).trim() === "" ? text.slice(0, start) : "";
  const skippedLines = margin.split("\n").length - 1;
  const open: Element[] = [];
  let root: Element | undefined;
  let line = 0;
  const addText = (piece: string): void => {
    if (open.length > 1) open[open.length - 1].content.push(reading.expand(piece));
  };
  parser.on("error", ({ message }) => {
    const remedy = message.includes("entity")
      ? "Write & as &amp;. Entities of the document's own are not read: write out their text."
      : "Mend the XML.";
    reading.fail(`line ${parser.line + skippedLines}`, `malformed XML: ${message.replace(/^\d+:\d+: /, "")}`, remedy);
  });
  parser.on("opentagstart", () => {
    line = parser.line + skippedLines;
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length >= DEEPEST)
      reading.fail(`line ${line}`, `the XML is nested more than ${DEEPEST} levels deep`, "Close each element.");
    const element = new Element(name.slice(name.indexOf(":") + 1), attributes, line, reading);
    root ??= element;
    if (open.length > 1) open[open.length - 1].content.push(element);
    open.push(element);
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => {
    const element = open.pop() as Element;
    if (open.length === 1) take(element, open[0]);
  });
  parser.write(text.slice(margin.length)).close();
  return root as Element;
}

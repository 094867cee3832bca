import { type Placeholder, placeholderAt } from "./placeholders.ts";

/** What the shell takes the text around a placeholder for. */
export type Quoting = "bare" | "double" | "single" | "ansi" | "parameter" | "heredoc" | "arithmetic";

export interface Slot<T> {
  readonly found: T;
  /** The placeholder as written. */
  readonly text: string;
  readonly quoting: Quoting;
}

export type Find<T> = (placeholder: Placeholder, text: string, quoting: Quoting) => T | undefined;

interface Frame {
  readonly quoting: Quoting;
  /** Empty for the outermost. */
  readonly closer: string;
  /** Bash evaluates what stands here, quoted or not, so that `a[$(command)]` would run. */
  readonly evaluated: boolean;
  readonly inDoubleQuotes: boolean;
  /** Inside `case`, a `)` ends a pattern. */
  openCases: number;
  inConditional: boolean;
}

interface Heredoc {
  readonly delimiter: string;
  readonly quoted: boolean;
  readonly stripsTabs: boolean;
  /** Which part holds the delimiter as written. */
  readonly part: number;
}

const HEREDOC = /(<<-?[ \t]*)((?:'[^'\n]*'|"[^"\n]*"|\\.|[^\s;&|<>()'"\\`])+)/y;
const KEYWORD = /(?:case|esac|\[\[|\]\])(?![^\s;&|)])/y;
const INDEXED_ASSIGNMENT = /\w{1,200}\[(?=[^\]\s]{1,1000}\]\+?=)/y;
const INDEXED_PARAMETER = /\$\{[#!]?\w{1,200}\[/y;
const SUBSTRING = /\$\{[\w@*]{1,200}:(?![-=+?])/y;
const COMPARISON_BEFORE = /\s-(?:eq|ne|lt|le|gt|ge|v)\s+\S*$/;
const COMPARISON_AFTER = /^\S*\s+-(?:eq|ne|lt|le|gt|ge)\s/;
const NEARBY = 200;
const MAX_HEREDOC_DEPTH = 16;

/** Cuts a bash script at the placeholders for which `find` has something, and tells how each one is quoted. */
export function scanScript<T>(script: string, find: Find<T>): (string | Slot<T>)[] {
  return new Scanner(script, find, 0).scan("bare");
}

class Scanner<T> {
  private readonly parts: (string | Slot<T>)[] = [];
  private readonly frames: Frame[] = [];
  private heredocs: Heredoc[] = [];
  private at = 0;
  /** Where the text that is not yet among the parts starts. */
  private kept = 0;

  constructor(
    private readonly script: string,
    private readonly find: Find<T>,
    private readonly heredocDepth: number,
  ) {}

  scan(quoting: Quoting): (string | Slot<T>)[] {
    this.open(0, quoting, "");
    while (this.at < this.script.length) {
      const frame = this.frames[this.frames.length - 1];
      if (!this.placeholder(frame) && !this.syntax(frame)) this.at++;
    }
    this.keepUpTo(this.script.length);
    return this.parts;
  }

  private placeholder(frame: Frame): boolean {
    const { script, at } = this;
    const match = script[at] === "{" || script[at] === "%" ? placeholderAt(script, at) : undefined;
    if (!match) return false;
    const end = at + match.text.length;
    const compared =
      frame.inConditional &&
      (COMPARISON_BEFORE.test(script.slice(Math.max(0, at - NEARBY), at)) ||
        COMPARISON_AFTER.test(script.slice(end, end + NEARBY)));
    const quoting = frame.evaluated || compared ? "arithmetic" : frame.quoting;
    const found = this.find(match.placeholder, match.text, quoting);
    if (found === undefined) return false;
    this.keepUpTo(at);
    this.parts.push({ found, text: match.text, quoting });
    this.at = this.kept = end;
    return true;
  }

  /** Steps over whatever changes the quoting at this point; false if nothing does. */
  private syntax(frame: Frame): boolean {
    const { quoting, closer } = frame;
    if (closer !== "" && this.sees(closer) && !(closer === ")" && frame.openCases > 0)) {
      this.frames.pop();
      return this.skip(closer.length);
    }
    if (quoting === "single") return false;
    if (this.sees("\\")) return this.skip(2);
    if (quoting === "ansi") return false;
    if (this.expansion()) return true;
    if (quoting === "double" || quoting === "heredoc") return false;
    if (this.sees('"')) return this.open(1, "double", '"');
    if (!frame.inDoubleQuotes && this.sees("'")) return this.open(1, "single", "'");
    if (this.sees("$'")) return this.open(2, "ansi", "'");
    if (quoting === "bare") return this.commandSyntax(frame);
    if (quoting !== "arithmetic") return false;
    return this.sees("(") ? this.open(1, quoting, ")") : this.sees("[") && this.open(1, quoting, "]");
  }

  private expansion(): boolean {
    if (this.sees("`")) return this.open(1, "bare", "`");
    if (!this.sees("$")) return false;
    if (this.sees("$$")) return this.skip(2);
    if (this.sees("$((")) return this.open(2, "bare", ")") && this.open(1, "arithmetic", ")");
    if (this.sees("$(")) return this.open(2, "bare", ")");
    if (this.sees("$[")) return this.open(2, "arithmetic", "]");
    if (!this.sees("${")) return false;
    const indexed = this.match(INDEXED_PARAMETER);
    if (indexed) return this.open(indexed[0].length, "parameter", "}") && this.open(0, "arithmetic", "]");
    return this.open(2, this.match(SUBSTRING) ? "arithmetic" : "parameter", "}");
  }

  private commandSyntax(frame: Frame): boolean {
    if (this.sees("((") && !frame.inConditional) return this.open(1, "bare", ")") && this.open(1, "arithmetic", ")");
    if (this.sees("(")) return this.open(1, "bare", ")", frame.inConditional);
    if (this.sees("<<<")) return this.skip(3);
    if (this.sees("<<")) return this.heredocStart();
    if (this.sees("\n")) return this.heredocBodies();
    if (this.at > 0 && !/[\s;&|(`]/.test(this.script[this.at - 1])) return false;
    if (this.sees("#")) return this.skip(this.endOfLine(this.at) - this.at);
    const assignment = this.match(INDEXED_ASSIGNMENT);
    if (assignment) return this.open(assignment[0].length, "arithmetic", "]");
    const keyword = this.match(KEYWORD)?.[0];
    if (keyword === "[[" || keyword === "]]") frame.inConditional = keyword === "[[";
    else if (keyword === "esac") frame.openCases = Math.max(0, frame.openCases - 1);
    else if (keyword === "case" && this.startsCommand()) frame.openCases++;
    return false;
  }

  private startsCommand(): boolean {
    const before = this.script.slice(Math.max(0, this.at - NEARBY), this.at);
    return /(?:^|[\n;&|(){`]|\b(?:do|then|else))[ \t]*$/.test(before);
  }

  private heredocStart(): boolean {
    const match = this.heredocDepth < MAX_HEREDOC_DEPTH ? this.match(HEREDOC) : undefined;
    if (!match) return this.skip(2);
    const [whole, operator, word] = match;
    this.keepUpTo(this.at + operator.length);
    const delimiter = word.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, "$1$2$3");
    this.heredocs.push({
      delimiter,
      quoted: delimiter !== word,
      stripsTabs: operator[2] === "-",
      part: this.parts.length,
    });
    this.keepUpTo(this.at + whole.length);
    return this.skip(whole.length);
  }

  private heredocBodies(): boolean {
    this.at++;
    for (const heredoc of this.heredocs) this.heredocBody(heredoc);
    this.heredocs = [];
    return true;
  }

  private heredocBody({ delimiter, quoted, stripsTabs, part }: Heredoc): void {
    const { script } = this;
    this.keepUpTo(this.at);
    let end = this.at;
    for (; end < script.length; end = this.endOfLine(end) + 1) {
      const line = script.slice(end, this.endOfLine(end));
      if ((stripsTabs ? line.replace(/^\t+/, "") : line) === delimiter) break;
    }
    // A quoted here-document expands nothing, so one with placeholders becomes an unquoted one with the same text.
    const body = script.slice(this.at, end);
    const expanding = quoted ? body.replace(/[\\$`]/g, "\\$&") : body;
    const parts = new Scanner(expanding, this.find, this.heredocDepth + 1).scan("heredoc");
    this.at = this.endOfLine(end) + 1;
    if (parts.every((each) => typeof each === "string")) return;
    for (const each of parts) this.parts.push(each);
    this.kept = end;
    if (!quoted) return;
    let fresh = "END";
    while (body.includes(fresh)) fresh += `_${fresh}`;
    this.parts[part] = fresh;
    if (end < script.length) this.parts.push(fresh);
    this.kept = this.endOfLine(end);
  }

  private open(length: number, quoting: Quoting, closer: string, inConditional?: boolean): true {
    const outer = quoting === "bare" ? undefined : this.frames.at(-1);
    this.frames.push({
      quoting,
      closer,
      evaluated: quoting === "arithmetic" || !!outer?.evaluated,
      inDoubleQuotes: quoting === "double" || quoting === "heredoc" || !!outer?.inDoubleQuotes,
      inConditional: inConditional ?? !!outer?.inConditional,
      openCases: 0,
    });
    return this.skip(length);
  }

  private keepUpTo(end: number): void {
    if (end > this.kept) this.parts.push(this.script.slice(this.kept, end));
    this.kept = end;
  }

  private endOfLine(from: number): number {
    const end = this.script.indexOf("\n", from);
    return end < 0 ? this.script.length : end;
  }

  private sees(text: string): boolean {
    return this.script.startsWith(text, this.at);
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.script);
  }

  private skip(length: number): true {
    this.at += length;
    return true;
  }
}

import { profilesOf } from "../annotations.ts";
import {
  ARCHITECTURES,
  CONTAINER_TYPES,
  type Container,
  type Executable,
  OPERATING_SYSTEMS,
  parseSysinfo,
  soleProgram,
  type Transformation,
  type TransformationCatalog,
} from "../catalogs.ts";
import { choiceOf, type Reading } from "../syntax/reading.ts";
import { parseName } from "../transformation-name.ts";

const TOKEN = /#.*|"((?:[^"\\]|\\.)*)("?)|[{}]|(?:\$\{[\w.-]+\}|[^\s{}"])+/g;
const SITE_KEYS = ["pfn", "arch", "os", "osrelease", "osversion", "glibc", "type", "container"];
const CONTAINER_KEYS = ["type", "image", "image_site", "mount", "dockerfile"];
const TYPES = ["installed", "stageable", "static_binary", "dynamic_binary", "script"];

interface Token {
  text: string;
  quoted: boolean;
  line: number;
}

/** What stands between a pair of braces. */
interface Block {
  line: number;
  settings: [key: string, value: Token][];
  profiles: [string, string, string][];
  metadata: [string, string][];
  sites: Executable[];
}

/** Reads `tr name { site s { ... } }` and `cont name { ... }`, or the older form with six columns to a line. */
export function readTransformationText(text: string, reading: Reading): TransformationCatalog {
  const lines = text.split(/\r\n?|\n/);
  const first = lines.find((line) => !/^\s*(#|$)/.test(line)) ?? "";
  const isColumns = !/^\s*(tr|cont)\b/.test(first) && /\s(INSTALLED|STAGEABLE|STATIC_BINARY)\b/i.test(first);
  return isColumns ? readColumns(lines, reading) : new Parser(tokensOf(lines, reading), reading).catalog();
}

function tokensOf(lines: string[], reading: Reading): Token[] {
  return lines.flatMap((content, index) =>
    [...content.matchAll(TOKEN)]
      .filter(([whole]) => !whole.startsWith("#"))
      .map(([whole, inner, closing]) => {
        const quoted = inner !== undefined;
        if (quoted && !closing) reading.fail(`line ${index + 1}`, "a quote is not closed", 'End the value with ".');
        return { text: reading.expand(quoted ? inner.replace(/\\(["\\])/g, "$1") : whole), quoted, line: index + 1 };
      }),
  );
}

class Parser {
  private readonly tokens: Token[];
  private readonly reading: Reading;
  private at = 0;

  constructor(tokens: Token[], reading: Reading) {
    this.tokens = tokens;
    this.reading = reading;
  }

  catalog(): TransformationCatalog {
    const catalog: TransformationCatalog = { transformations: [], containers: [] };
    while (this.at < this.tokens.length) {
      if (this.keyword(["tr", "cont"]) === "tr") catalog.transformations.push(this.transformation());
      else catalog.containers.push(this.container());
    }
    return catalog;
  }

  private transformation(): Transformation {
    const name = parseName(this.value().text);
    const { profiles, metadata, sites } = this.block(["site"]);
    const annotations = { profiles: profilesOf(profiles), metadata: Object.fromEntries(metadata), hooks: [] };
    return { ...name, ...annotations, executables: sites, requires: [], files: [] };
  }

  private executable(): Executable {
    const site = this.value().text;
    const block = this.block(SITE_KEYS);
    return {
      site,
      pfn: this.required(block, "pfn"),
      installed: (this.setting(block, "type", TYPES) || "installed") === "installed",
      container: this.setting(block, "container") || undefined,
      arch: this.setting(block, "arch", ARCHITECTURES),
      os: this.setting(block, "os", OPERATING_SYSTEMS),
      osRelease: this.setting(block, "osrelease"),
      osVersion: this.setting(block, "osversion"),
      profiles: profilesOf(block.profiles),
      metadata: Object.fromEntries(block.metadata),
    };
  }

  private container(): Container {
    const name = this.value().text;
    const block = this.block(CONTAINER_KEYS);
    return {
      name,
      type: this.required(block, "type") && this.setting(block, "type", CONTAINER_TYPES),
      image: this.required(block, "image"),
      mounts: block.settings.filter(([key]) => key === "mount").map(([, { text }]) => text),
      profiles: profilesOf(block.profiles),
    };
  }

  private block(keys: string[]): Block {
    this.keyword(["{"]);
    const block: Block = { line: this.tokens[this.at - 1].line, settings: [], profiles: [], metadata: [], sites: [] };
    for (;;) {
      const key = this.keyword([...keys, "profile", "metadata", "}"]);
      if (key === "}") return block;
      if (key === "site") block.sites.push(this.executable());
      else if (key === "profile") block.profiles.push([this.value().text, this.value().text, this.value().text]);
      else if (key === "metadata") block.metadata.push([this.value().text, this.value().text]);
      else block.settings.push([key, this.value()]);
    }
  }

  private setting({ settings }: Block, key: string, allowed?: string[]): string {
    const token = settings.findLast(([name]) => name === key)?.[1];
    if (!token?.text || !allowed) return token?.text ?? "";
    const chosen = choiceOf(token.text, allowed);
    if (!chosen) {
      this.reading.problem(
        `line ${token.line}`,
        `${key} cannot be "${token.text}"`,
        `Use one of ${allowed.join(", ")}.`,
      );
    }
    return chosen ?? "";
  }

  private required(block: Block, key: string): string {
    const value = this.setting(block, key);
    if (!value) this.reading.problem(`line ${block.line}`, `this entry has no ${key}`, `Add ${key} "...".`);
    return value;
  }

  private next(): Token {
    const line = `line ${this.tokens.at(-1)?.line}`;
    return this.tokens[this.at++] ?? this.reading.fail(line, "the file ends inside an entry", "Close it with }.");
  }

  private keyword(allowed: string[]): string {
    const { text, quoted, line } = this.next();
    if (!quoted && allowed.includes(text.toLowerCase())) return text.toLowerCase();
    return this.reading.fail(`line ${line}`, `"${text}" is not expected here`, `Write one of: ${allowed.join(" ")}`);
  }

  private value(): Token {
    const token = this.next();
    if (token.quoted || (token.text !== "{" && token.text !== "}")) return token;
    return this.reading.fail(`line ${token.line}`, `a name or value is missing before ${token.text}`, "Add it.");
  }
}

/** `site name pfn type ARCH::OS namespace::key="value",key="value";namespace::...`, with `null` for nothing. */
function readColumns(lines: string[], reading: Reading): TransformationCatalog {
  const transformations = lines.flatMap((line, index): Transformation[] => {
    if (/^\s*(#|$)/.test(line)) return [];
    const [site, name, pfn, type = "", system = "null", ...rest] = line
      .trim()
      .split(/\s+/)
      .map(reading.expand, reading);
    if (!choiceOf(type, [...TYPES, "null"])) {
      const remedy = "Write: site, transformation, path, INSTALLED or STAGEABLE, platform, profiles.";
      reading.problem(`line ${index + 1}`, "this is not a transformation's entry", remedy);
      return [];
    }
    let namespace = "";
    const pairs = rest.join(" ").matchAll(/(?:^|[;,])\s*(?:(\w+)::)?([\w.]+)=(?:"([^"]*)"|([^;,]*))/g);
    const profiles = [...pairs].map(([, given, key, quoted, bare]) => {
      namespace = given ?? namespace;
      return [namespace, key, quoted ?? bare] as const;
    });
    const installed = /^(installed|null)$/i.test(type);
    return [soleProgram(name, { site, pfn, installed, ...parseSysinfo(system), profiles: profilesOf(profiles) })];
  });
  return { transformations, containers: [] };
}

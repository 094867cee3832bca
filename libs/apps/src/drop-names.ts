import { basename } from "node:path";
import type { CodePart } from "@freshet/api/reuse";
import type { Code, CodeContext } from "@freshet/components/app";
import { hashText } from "@freshet/content/hash";

/** For an app whose result depends on what its drops are called, which otherwise does not count. */
export function namesPart(names: unknown): CodePart {
  return { name: "naming of its drops", hash: hashText(JSON.stringify(names)) };
}

export function namesOfDrops({ inputs, outputs }: CodeContext<unknown>): Code {
  return { parts: [namesPart([...inputs, ...outputs].map(({ name }) => name))] };
}

/** A file that is copied into a folder keeps its name there. */
export function namesOfCopies({ inputs, outputs }: CodeContext<unknown>): Code | undefined {
  if (!outputs.some(({ storage }) => storage === "directory")) return undefined;
  const files = inputs.filter(({ storage }) => storage !== "directory");
  return { parts: [namesPart(files.map(({ path, oid }) => basename(path ?? oid)))] };
}

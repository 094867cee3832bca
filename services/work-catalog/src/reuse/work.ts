import type { CodePart, InputFacts } from "@freshet/api/reuse";
import { hashText } from "@freshet/content/hash";

/** All that decides an app's result. */
export interface Work {
  readonly definitionJson: string;
  readonly code: readonly CodePart[];
  readonly inputs: readonly InputFacts[];
}

/** Code that is only found while an app runs cannot be known beforehand. The agent checks that part itself. */
export function knownCode(code: readonly CodePart[]): CodePart[] {
  return code.filter(({ path }) => path === undefined);
}

/** The same for the same work, whatever its inputs. */
export function taskKey({ definitionJson, code }: Work): string {
  return hashText(JSON.stringify([definitionJson, ...knownCode(code).map(({ name, hash }) => `${name} ${hash}`)]));
}

/** The same for the same work on the same inputs. Undefined while an input's content is not known. */
export function resultKey(work: Work, task = taskKey(work)): string | undefined {
  const identities = work.inputs.map(({ identity }) => identity);
  return identities.includes("") ? undefined : hashText(`${task}\0${identities.join("\0")}`);
}

/** The same for an app whose node has not been edited, whatever has become of its code and its inputs. */
export function nodeKey(name: string, iid: string, { definitionJson }: Work): string {
  return hashText(`${name}\0${iid}\0${definitionJson}`);
}

/** The same for an app that a user would call the same one, whatever has been edited. */
export function placeKey(name: string, iid: string): string {
  return hashText(`${name}\0${iid}`);
}

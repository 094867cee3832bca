import { isUtf8 } from "node:buffer";
import type { Input } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { decodeNpy, isNpy } from "@freshet/values/npy";
import { decodePickle } from "@freshet/values/pickle";
import { textOf } from "@freshet/values/repr";
import { bufferOf, NdArray, type Value } from "@freshet/values/value";
import { pythonText } from "./python-text.ts";

const MAX_VALUE_BYTES = 16 * 2 ** 20;
const MAX_PICKLE_FILE_BYTES = 2 ** 16;
const MAX_BLANK_BYTES = 512;
const PICKLE_MARK = 0x80;
const TEXT_ENCODINGS = ["utf-8", "utf8", "raw", "binary", "eval"];

/** Whether the input is a pickle of None, or of an empty text or array. A Memory node that was left blank holds one. */
export async function isBlank(input: Input, encoding: string | undefined): Promise<boolean> {
  const givesValue = input.storage === "memory" || (input.storage === "file" && /^(pickle|dill)$/.test(encoding ?? ""));
  if (!input.completed || !givesValue || encoding === "dataurl" || input.size > MAX_BLANK_BYTES) return false;
  const bytes = await input.read();
  const decoded = bytes[0] === PICKLE_MARK ? decodePickle(bytes) : undefined;
  if (decoded?.kind !== "value") return false;
  const { value } = decoded;
  if (value instanceof NdArray) return value.data.length === 0;
  return value === null || value === "" || (value instanceof Uint8Array && value.length === 0);
}

/** What an input holds, as text for a command; undefined where its path is meant. */
export async function inputText(
  input: Input,
  encoding: string | undefined,
  name: string,
  host: Host,
): Promise<string | undefined> {
  if (input.storage === "directory") return undefined;
  const pickled = encoding === "pickle" || encoding === "dill";
  if (input.storage !== "memory" && !TEXT_ENCODINGS.includes(encoding ?? "")) {
    // EAGLE marks every port as pickled unless told otherwise, so that counts only for a file that is a pickle.
    if (!pickled || input.size > MAX_PICKLE_FILE_BYTES) return undefined;
    const bytes = await input.read();
    const decoded = bytes[0] === PICKLE_MARK ? decodePickle(bytes) : undefined;
    if (decoded?.kind !== "opaque") return decoded?.kind === "value" ? wordOf(decoded.value) : undefined;
    const { text } = await pythonText(host, bytes);
    return text === undefined ? undefined : wordOf(text);
  }
  function refuse(what: string): never {
    throw new Error(`{${name}} cannot go into a command: it holds ${what}. Write %i[${name}] to pass it as a file.`);
  }
  function wordOf(value: Value): string {
    if (value instanceof Uint8Array && !isUtf8(value)) refuse("binary data");
    const text = value instanceof Uint8Array ? bufferOf(value).toString() : textOf(value);
    return text.includes("\0") ? refuse("binary data") : text;
  }
  if (input.size > MAX_VALUE_BYTES) refuse(`more than ${MAX_VALUE_BYTES / 2 ** 20} MiB`);
  const bytes = await input.read();
  if (isNpy(bytes)) return wordOf(decodeNpy(bytes));
  const decoded = pickled || bytes[0] === PICKLE_MARK ? decodePickle(bytes) : undefined;
  if (decoded?.kind === "value") return wordOf(decoded.value);
  if (decoded?.kind === "opaque" && bytes[0] === PICKLE_MARK) {
    const { text, holds } = await pythonText(host, bytes);
    return wordOf(text ?? refuse(holds ?? decoded.reason));
  }
  // As with $(...), the line ends that `echo` adds are not part of the value.
  return wordOf(bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0x0a) + 1));
}

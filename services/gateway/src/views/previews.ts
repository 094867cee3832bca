import type { DropRecord } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { detailsOf } from "@freshet/rpc/errors";
import { imageDimensionsFromData } from "image-dimensions";
import { isFolder } from "./drops.ts";
import type { DataPreview } from "./model.ts";

const TEXT_BYTES = 8 * 1024;
const UTF16_MARKS: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };
/** With a greater share of characters that cannot be decoded, it is not text. */
const MOST_UNDECODED = 0.1;
const IMAGE_BYTES = 2 * 2 ** 20;
/** A small file can unpack into a picture that fills the browser's memory. */
const IMAGE_PIXELS = 25_000_000;

/** How the formats that every browser shows begin, read as Latin-1. */
const RASTER_TYPES = new Map([
  ["image/png", /^\x89PNG\r\n/],
  ["image/jpeg", /^\xff\xd8\xff/],
  ["image/gif", /^GIF8[79]a/],
  ["image/webp", /^RIFF[\s\S]{4}WEBP/],
]);
const SVG = "image/svg+xml";

/** The type of image that starts with these bytes, if any. A file's name says nothing. */
function imageTypeOf(bytes: Buffer): string | undefined {
  const start = bytes.toString("latin1", 0, TEXT_BYTES);
  for (const [type, pattern] of RASTER_TYPES) if (pattern.test(start)) return type;
  // Declarations and comments may come before the first element. A browser draws nothing without the namespace.
  const [root = ""] = /<[^?!][^>]*/.exec(start) ?? [];
  const isMarkup = /^(\xef\xbb\xbf)?\s*</.test(start);
  return isMarkup && /^<svg\s/.test(root) && root.includes("http://www.w3.org/2000/svg") ? SVG : undefined;
}

function unavailable(reason: string): DataPreview {
  return { text: "", partial: false, unavailable: reason };
}

/**
 * An image whole, or the start of a text. An SVG file is given as an image too, since a browser runs no script and
 * loads nothing for the content of an `img` element. HTML is text like any other.
 */
export async function previewOf(content: AsyncIterable<Uint8Array>, size: number): Promise<DataPreview> {
  let bytes = Buffer.alloc(0);
  for await (const piece of content) {
    bytes = Buffer.concat([bytes, piece.subarray(0, IMAGE_BYTES + 1)]);
    if (bytes.length > (size <= IMAGE_BYTES && imageTypeOf(bytes) ? IMAGE_BYTES : TEXT_BYTES)) break;
  }
  const type = imageTypeOf(bytes);
  if (!type) return textPreview(bytes);
  const { width = Number.NaN, height = Number.NaN } = imageDimensionsFromData(bytes) ?? {};
  if (Math.max(size, bytes.length) > IMAGE_BYTES || width * height > IMAGE_PIXELS)
    return unavailable("This image is too large for a preview.");
  if (type !== SVG && Number.isNaN(width)) return textPreview(bytes);
  return { text: "", partial: false, image: `data:${type};base64,${bytes.toString("base64")}` };
}

/** Text in a legacy encoding is shown too, with a mark in place of each letter that is not ASCII. */
function textPreview(bytes: Buffer): DataPreview {
  const partial = bytes.length > TEXT_BYTES;
  const decoder = new TextDecoder(UTF16_MARKS[bytes.toString("hex", 0, 2)] ?? "utf-8");
  // Streaming holds back a character that the cut has divided.
  const text = decoder.decode(bytes.subarray(0, TEXT_BYTES), { stream: partial });
  const undecoded = text.split("\ufffd").length - 1;
  const isText = !text.includes("\0") && undecoded <= text.length * MOST_UNDECODED;
  return isText ? { text, partial } : unavailable("This is neither text nor an image.");
}

/** A host that is gone takes its data along, which must not keep the rest from being shown. */
export async function dataPreview(client: FreshetClient, session: string, drop: DropRecord): Promise<DataPreview> {
  if (isFolder(drop)) return unavailable("This is a folder.");
  try {
    return await previewOf(client.read(session, drop), drop.content?.size ?? 0);
  } catch (error) {
    return unavailable(`The data cannot be read: ${detailsOf(error)}`);
  }
}

import { streamOf } from "@freshet/rpc/streams";
import { describe, expect, it } from "vitest";
import type { DataPreview } from "./model.ts";
import { previewOf } from "./previews.ts";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>';
const TOO_LARGE = { text: "", partial: false, unavailable: "This image is too large for a preview." };

/** The header of a PNG file, padded to a length. */
function png(width: number, height: number, length = 64): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.write("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1");
  bytes.writeUInt32BE(width, 16);
  bytes.writeUInt32BE(height, 20);
  return bytes;
}

function preview(content: string | Buffer): Promise<DataPreview> {
  const bytes = Buffer.from(content);
  const pieces = Array.from({ length: Math.ceil(bytes.length / 5_000) }, (_, at) =>
    bytes.subarray(at * 5_000, (at + 1) * 5_000),
  );
  return previewOf(streamOf(pieces), bytes.length);
}

describe("a preview", () => {
  it("holds an image whole, whatever pieces it came in", async () => {
    const image = png(640, 480, 50_000);
    expect((await preview(image)).image).toBe(`data:image/png;base64,${image.toString("base64")}`);
  });

  it("refuses an image of too many bytes or pixels", async () => {
    expect([await preview(png(640, 480, 3 << 20)), await preview(png(30_000, 30_000))]).toEqual([TOO_LARGE, TOO_LARGE]);
  });

  it("knows an SVG file behind its declarations", async () => {
    const { image } = await preview(`<?xml version="1.0"?>\n<!DOCTYPE svg>\n<!-- a plot -->\n${SVG}`);
    expect(image).toMatch(/^data:image\/svg\+xml;base64,/);
  });

  it.each([`<html><body>${SVG}</body></html>`, `see ${SVG}`, "<svg >", ""])("gives %j as text", async (text) => {
    expect(await preview(text)).toEqual({ text, partial: false });
  });

  it("cuts a text between two characters, and reads no further", async () => {
    async function* endless(): AsyncGenerator<Uint8Array> {
      for (;;) yield Buffer.from("€".repeat(1_000));
    }
    expect(await previewOf(endless(), 2 ** 40)).toEqual({ text: "€".repeat(2_730), partial: true });
  });

  it("reads UTF-16, and marks the letters of a legacy encoding", async () => {
    const line = "wavelength in Ångstrom";
    const saved = [Buffer.from(`\ufeff${line}`, "utf16le"), Buffer.from(line, "latin1")];
    expect((await Promise.all(saved.map(preview))).map(({ text }) => text)).toEqual([
      line,
      line.replace("Å", "\ufffd"),
    ]);
  });

  it("says so of other bytes", async () => {
    expect((await preview(Buffer.from([1, 0, 255]))).unavailable).toBe("This is neither text nor an image.");
  });
});

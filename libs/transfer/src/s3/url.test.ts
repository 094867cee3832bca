import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@freshet/input/problems";
import { scratchDir } from "@freshet/test/scratch";
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { readSections, s3ObjectAt } from "./url.ts";

afterEach(() => vi.unstubAllEnvs());

function credentials(text: string): void {
  const file = join(scratchDir(), "credentials.conf");
  writeFileSync(file, text);
  vi.stubEnv("PEGASUS_CREDENTIALS", file);
}

it("takes a key literally", () => {
  expect(s3ObjectAt("s3://maps/a b/c%20@d?e#f")).toEqual({ bucket: "maps", key: "a b/c%20@d?e#f" });
  expect(() => s3ObjectAt("s3://maps")).toThrow("names no object");
});

it("looks a Pegasus identity up in its credentials file, as Windows saves it", () => {
  credentials(
    "\uFEFF# ours\r\n[lab]\r\nendpoint = http://127.0.0.1:9\r\n[ada@lab]\r\nAccess_Key: 'a' # old\r\nsecret_key=b=\r\n",
  );
  const found = { bucket: "maps", key: "x/y", accessKeyId: "a", secretAccessKey: "b=" };
  expect(s3ObjectAt("s3://ada@lab/maps/x/y")).toEqual({ ...found, endpoint: "http://127.0.0.1:9" });
  expect(s3ObjectAt("s3s://ada@lab/maps/x/y").endpoint).toBe("https://127.0.0.1:9");
});

it("does not take an unknown site for Amazon", () => {
  credentials("");
  expect(() => s3ObjectAt("s3://ada@lab/maps/x")).toThrow('the S3 site "lab" has no endpoint');
  expect(s3ObjectAt("s3://ada@amazon/maps/x")).toEqual({ bucket: "maps", key: "x" });
});

it("names a bad line without showing it", () => {
  expect(() => readSections(Buffer.from("[lab]\nhunter2"), "c.conf")).toThrow(/^c.conf: line 2: (?!.*hunter2)/s);
});

it("reads any text or refuses it clearly", () => {
  const scraps = fc.array(fc.oneof(fc.string(), fc.constantFrom("[", "]", "[a]\n", "=", "\n", "\0")));
  fc.assert(
    fc.property(scraps, (parts) => {
      try {
        readSections(Buffer.from(parts.join("")), "c.conf");
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 500 },
  );
});

import fc from "fast-check";
import { expect, it } from "vitest";
import { judgeKey, knownHostName, knownKeys } from "./known-hosts.ts";

const KEY = Buffer.from("our key");
const ours = `ssh-ed25519 ${KEY.toString("base64")}`;
const another = `ssh-ed25519 ${btoa("another key")}`;

it.each([
  [`data.example ${ours} a comment`, 22, "trusted"],
  [`# note\r\n\r\n  other.example,DATA.example\t${ours}\r\n`, 22, "trusted"],
  [`d?ta.* ${ours}`, 22, "trusted"],
  [`[data.example]:2222 ${ours}`, 2222, "trusted"],
  [`data.example ${another}\ndata.example ${ours}`, 22, "trusted"],
  [`data.example ${ours}`, 2222, "unknown"],
  [`#data.example,data.example ${ours}`, 22, "unknown"],
  [`*.example,!data.example ${ours}`, 22, "unknown"],
  [`dataXexample,data.example.org ${ours}`, 22, "unknown"],
  [`@cert-authority * ${ours}`, 22, "unknown"],
  [`data.example ${another}`, 22, "changed"],
  [`data.example ${ours}\n@revoked * ${ours}`, 22, "revoked"],
])("judges %j at port %i as %s", (text, port, verdict) => {
  expect(judgeKey(knownKeys(text, knownHostName("Data.Example", port)), KEY)).toBe(verdict);
});

it("trusts nothing in a file of scraps that lacks the key", () => {
  const scrap = fc.oneof(
    fc.string(),
    fc.constantFrom("|1|", "|", "*", "*".repeat(99), "!", ",", " ", "\n", "@revoked"),
  );
  fc.assert(
    fc.property(fc.array(scrap, { maxLength: 40 }), (scraps) => {
      expect(judgeKey(knownKeys(`${scraps.join("")} ${another}`, "data.example"), KEY)).not.toBe("trusted");
    }),
    { numRuns: 500 },
  );
});

// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the shell's variables are written so
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { expandingWords, joinArguments, quoteWord, rewrittenWords, splitWords } from "./words.ts";

it.each([
  ["  -l\t100\n -a 1 ", ["-l", "100", "-a", "1"]],
  [`-m "two words" 'and "more"' ""`, ["-m", "two words", 'and "more"', ""]],
  [String.raw`a\ b \d+ "q\"q"`, ["a b", String.raw`\d+`, 'q"q']],
  ["it's $(fine); * > x", ["it's", "$(fine);", "*", ">", "x"]],
])("splits %j", (text, words) => {
  expect(splitWords([text])).toEqual(words);
});

it("keeps a file's name in one word, joined to the text that touches it", () => {
  expect(splitWords(["-i", { lfn: "a b" }, ",", { lfn: "c'" }, " -v"])).toEqual(["-ia b,c'", "-v"]);
  expect(splitWords(joinArguments(["-l 1", "my file", "x"], new Set(["my file"])))).toEqual([
    "-l",
    "1",
    "my file",
    "x",
  ]);
});

it("reads back any quoted words", () => {
  const word = fc.string({ unit: fc.constantFrom(..."ab \"'\\\n$") });
  fc.assert(
    fc.property(fc.array(word), (words) => void expect(splitWords([words.map(quoteWord).join(" ")])).toEqual(words)),
  );
});

const cwd = mkdtempSync(join(tmpdir(), "words-"));
afterAll(() => rmSync(cwd, { recursive: true }));
for (const name of ["a1.txt", "a2.txt"]) writeFileSync(join(cwd, name), "");

function expanded(text: string, shell: string): string[] {
  const words = expandingWords([text], ["a[1].txt", "cost$A"]);
  if (words === undefined) return splitWords([text]);
  const env = { A: "x", TWO: "p q", ODD: "$(false); `false`" };
  return execFileSync(shell, ["-c", `printf '%s\\0' ${words}`], {
    cwd,
    env,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  })
    .split("\0")
    .slice(0, -1);
}

it.each([
  [`$A \${A}y "$A"y '$A' \\$A "\\$A"`, ["x", "xy", "xy", "$A", "$A", "$A"]],
  [`$TWO "$TWO" "$ODD"`, ["p", "q", "p q", "$(false); `false`"]],
  ['$NO ${NO} "$NO ${NO}" $1 $ ""', ["$NO", "${NO}", "$NO ${NO}", "$1", "$", ""]],
  [`*.txt a[!1].t?t "*.txt" \\*.txt *.none`, ["a1.txt", "a2.txt", "a2.txt", "*.txt", "*.txt", "*.none"]],
  ["$A;false >$A $(false) `false` {$A,b} ~ it's", ["x;false", ">x", "$(false)", "`false`", "{x,b}", "~", "it's"]],
  ["a[1].txt --in=cost$A,$A", ["a[1].txt", "--in=cost$A,x"]],
])("expands %j, also once it has been written out again", (text, words) => {
  const rewritten = rewrittenWords([text], new Set()).join(" ");
  expect([expanded(text, "/bin/sh"), expanded(text, "/bin/bash"), expanded(rewritten, "/bin/sh")]).toEqual([
    words,
    words,
    words,
  ]);
});

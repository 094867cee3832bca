import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { scratchDir } from "@freshet/test/scratch";
import fc from "fast-check";
import { expect, it } from "vitest";
import { fillScript } from "./fill-script.ts";
import { scanScript } from "./scan-script.ts";
import { splitWords } from "./split-words.ts";

const SYNTAX = [
  ...[
    "'",
    '"',
    "`",
    "\\",
    "$",
    "$(",
    "$((",
    "${",
    "$'",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "[[",
    "]]",
    "#",
    " ",
    "\n",
    "\t",
  ],
  ...["<<", "<<-", "EOF", "END", "\nEOF\n", "case", "esac", "-eq", ";", "*", "~", "!", "é", "a", "1", "$(touch ran)"],
  ...["{x}", "%i0", "%o[", "%iDataURL", "%containerIp[", "%"],
];
const awkwardText = fc.array(fc.constantFrom(...SYNTAX), { maxLength: 30, size: "max" }).map((all) => all.join(""));

function fill(script: string, value: string): string {
  return fillScript(scanScript(script, (each) => (each.kind === "name" && each.name === "x" ? [value] : undefined)));
}

/** Each prints the value between angle brackets, and a line end. */
const PLACES = [
  "printf '<%s>\\n' {x}",
  'printf "%s\\n" "<{x}>"',
  "printf '%s\\n' '<{x}>'",
  "printf %s $'<{x}>\\n'",
  `printf '%s\\n' "$(printf '<%s>' {x})"`,
  "printf '%s\\n' \"`printf '<%s>' '{x}'`\"",
  `printf '<%s>\\n' \${unset:-{x}}`,
  `printf '%s\\n' "<\${unset:-{x}}>"`,
  `printf '%s\\n' "<$unset{x}>"`,
  `printf '%s\\n' "$(case a in a) printf '<%s>' {x};; esac)"`,
  "# it's a comment\nprintf '<%s>\\n' \\'$((1 << 2)) >/dev/null; printf '<%s>\\n' {x}",
  "cat <<EOF\n<{x}>\nEOF",
  "cat <<-'E O F'\n\t<{x}>\n\tE O F",
  "cat >/dev/null <<'EOF'\nit's $(\nEOF\nprintf '<%s>\\n' {x}",
];

it("keeps any text as text, wherever the placeholder stands", () => {
  const cwd = scratchDir();
  fc.assert(
    fc.property(awkwardText, (value) => {
      const printed = execFileSync("bash", ["-c", fill(PLACES.join("\n"), value)], { cwd, encoding: "utf8" });
      expect(printed).toBe(`<${value}>\n`.repeat(PLACES.length));
    }),
    { numRuns: 30, examples: [[""], ["plain"], ["EOF"]] },
  );
  expect(readdirSync(cwd)).toEqual([]);
});

it("keeps the rest of a quoted here-document literal", () => {
  const script = fill("cat <<'EOF'\n$HOME `id` \\ END\n{x}\nEOF\necho after", "EOF");
  expect(execFileSync("bash", ["-c", script], { encoding: "utf8" })).toBe("$HOME `id` \\ END\nEOF\nafter\n");
});

it("writes plain words as they are, except where they would become syntax", () => {
  expect(fill("seq {1..{x}} '{x}'", "2")).toBe("seq {1..2} '2'");
  expect(fill("echo {x}>out", "2")).toBe(`_freshet0=2; echo "\${_freshet0}">out`);
});

it.each([
  "echo $(( ({x} + 1) * 2 ))",
  "(( {x} > 1 ))",
  'echo "$[{x}]"',
  `echo \${a[{x}]}`,
  `echo \${a:{x}}`,
  "a[{x}]=1",
  '[[ "{x}" -gt 1 ]]',
  "[[ a && (1 -eq {x}) ]]",
])("takes only a number in %s, where bash would evaluate text", (script) => {
  expect(fill(script, "5")).toBe(script.replace("{x}", "5"));
  expect(() => fill(script, "a[$(touch ran)]")).toThrow("is not a whole number");
});

it("scans any script, and changes nothing but its placeholders", () => {
  fc.assert(
    fc.property(awkwardText, (script) => {
      expect(scanScript(script, () => undefined).join("")).toBe(script);
      const rejoined = scanScript(script, () => true).map((part) => (typeof part === "string" ? part : part.text));
      if (!script.includes("<<")) expect(rejoined.join("")).toBe(script);
    }),
    { numRuns: 5000 },
  );
});

it.each(["$(", "{", "%i[", "<<a\n", '"`', "[[ {x} "])("scans a long run of %j without recursion", (piece) => {
  const script = piece.repeat(20_000);
  expect(scanScript(script, () => undefined).join("")).toBe(script);
});

it("splits words for a program that has no shell", () => {
  const parts = [`a 'b\\' "c \\" $d" e\\ f '' -i=`, ["x 'y", "z"], ' "', ["1", "2"], '"'];
  expect(splitWords(parts)).toEqual(["a", "b\\", 'c " $d', "e f", "", "-i=x 'y", "z", "1 2"]);
  expect(() => splitWords(["'open"])).toThrow("never closed");
});

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { AppSession, type TestDrop } from "@freshet/test/app-context";
import { isRunning } from "@freshet/test/processes";
import { encodePickle } from "@freshet/values/pickle";
import { describe, expect, it } from "vitest";
import { COMMAND_APPS } from "../components.ts";

const BASH = "BashShellApp";
const PATIENT = { timeout: 30_000 };
const file = (oid: string, more: Partial<TestDrop> = {}): TestDrop => ({ oid, storage: "file", ...more });

describe("placeholders", () => {
  it("counts files first for paths, and the others first for data URLs", async () => {
    const session = new AppSession(COMMAND_APPS);
    const inputs = [{ oid: "m", content: "M" }, file("f", { content: "F", params: { lg_key: -5 } })];
    const command = "cat %i0 %i1 %i[m] %i[-5] > %o0; cp %i0 %o[n]; echo %iDataURL0 %iDataURL[f] %oDataURL0";
    const printed = await session.run(BASH, { command }, { inputs, outputs: [{ oid: "n" }, file("o")] });
    expect([session.text("o"), session.text("n")]).toEqual(["FMMF", "F"]);
    expect(printed).toBe("memory://host/m file://host/f memory://host/n\n");
  });

  it("finds a name among oids, ports, drop names and arguments", async () => {
    const session = new AppSession(COMMAND_APPS);
    const applicationArgs = {
      count: { value: 1, encoding: "pickle" },
      unsent: { value: 7 },
      flags: { value: "-a '-b c'" },
      plain: { value: "", encoding: "pickle" },
      content: { value: "", encoding: "utf-8" },
    };
    const inputs = [
      { oid: "a", port: "count", content: encodePickle(42n) },
      { oid: "b", name: "title", content: "two words\n" },
      { oid: "c", port: "unsent", completed: false },
      file("d", { port: "plain", content: "no pickle" }),
      file("e", { port: "content", content: "inside" }),
      file("g 1", { port: "parts" }),
      file("g 2", { port: "parts" }),
    ];
    const command = "printf '<%s>' {count} {title} {unsent} {flags} {plain} {content} {parts} {b}";
    const printed = await session.run(BASH, { command, applicationArgs }, { inputs });
    expect(printed.replaceAll(session.dir, "")).toBe("<42><two words><7><-a><-b c></d><inside></g 1></g 2><two words>");
  });

  it("gives inputs that name no port to the one input port that has nothing else", async () => {
    const port = (value: string) => ({ value, usage: "InputPort" });
    const applicationArgs = { parts: port(""), weights: port(""), scale: port("2") };
    const inputs = [file("a", { port: "", content: "A" }), file("b", { port: "", content: "B" })];
    const command = "cat {parts} {weights}; echo {scale}";
    const links = { inputs: [...inputs, file("w", { port: "weights", content: "W" })] };
    expect(await new AppSession(COMMAND_APPS).run(BASH, { command, applicationArgs }, links)).toBe("ABW2\n");
  });

  it("leaves the shell's own braces alone, and warns of a link that is not there", async () => {
    const command = `x=1; echo \${x} {a,b} \\{x} {other} %i7 | awk '{print} {x=2}'; printf '%i9' 4 # {x}`;
    const attempt = new AppSession(COMMAND_APPS).start(
      BASH,
      { command },
      { inputs: [{ oid: "i", port: "x", content: "\0" }] },
    );
    await attempt.ended;
    expect(attempt.log("stdout")).toBe("1 a b {x} {other} %i7\n49");
    expect(attempt.log("stderr")).toContain("%i7 is none of this app's inputs");
  });

  it("keeps an awkward file name as one word", async () => {
    const session = new AppSession(COMMAND_APPS);
    const inputs = [file(`it's "a" $(touch ran) *`, { content: "x" })];
    expect(await session.run(BASH, { command: `cat %i0 "%i0" '%i0'` }, { inputs })).toBe("xxx");
    expect(existsSync(join(session.dir, "ran"))).toBe(false);
  });

  it("writes a pickled value as Python prints it", async () => {
    const inputs = [{ oid: "x", port: "in", content: encodePickle([1, true, "a"]) }];
    expect(await new AppSession(COMMAND_APPS).run(BASH, { command: "echo {in}" }, { inputs })).toBe(
      "[1.0, True, 'a']\n",
    );
  });

  it("refuses binary data as a word", async () => {
    const inputs = [{ oid: "x", port: "in", content: "a\0b" }];
    await expect(new AppSession(COMMAND_APPS).run(BASH, { command: "echo {in}" }, { inputs })).rejects.toThrow(
      "{in} cannot go into a command: it holds binary data. Write %i[in]",
    );
  });

  it("runs a command that is longer than the argument limit", async () => {
    const session = new AppSession(COMMAND_APPS);
    const inputs = [{ oid: "x", port: "big", content: "a b".repeat(2 ** 20) }];
    expect(Number(await session.run(BASH, { command: "printf %s {big} | wc -c" }, { inputs }))).toBe(3 * 2 ** 20);
    expect(readdirSync(session.dir).sort()).toEqual(["logs", "x"]);
  });
});

describe("the command line", () => {
  const applicationArgs = {
    first: { value: "p", positional: true },
    size: { value: 3 },
    v: { value: true },
    off: { value: false },
    empty: { value: "" },
    of: { value: "" },
    event: { value: "" },
  };
  const links = { inputs: [file("e", { port: "event" })], outputs: [file("o", { port: "of" })] };

  it.each([
    [{ argumentPrefix: "--", command_line_arguments: "last" }, "--size 3 -v --of /o p last"],
    [{ argumentPrefix: " ", paramValueSeparator: "=" }, "size=3 v of=/o p"],
    [{ argumentPrefix: "--", command: "echo %o0" }, "/o --size 3 -v p"],
    [{ argumentPrefix: "--", command: "echo {size}" }, "3"],
    [{}, ""],
    [{ command: "", Arg02: "two", Arg01: "echo one" }, "one two"],
  ])("is put together from %j", async (params, expected) => {
    const session = new AppSession(COMMAND_APPS);
    const printed = await session.run(BASH, { command: "echo", applicationArgs, ...params }, links);
    expect(printed.replaceAll(session.dir, "")).toBe(`${expected}\n`);
  });

  it("redirects the whole command", async () => {
    const session = new AppSession(COMMAND_APPS);
    const params = { command: "rev | tr a-z A-Z", input_redirection: "%i0", output_redirection: "> {o}" };
    await session.run(BASH, params, { inputs: [file("i", { content: "abc\n" })], outputs: [file("o")] });
    expect(session.text("o")).toBe("CBA\n");
  });

  it("must be there", async () => {
    expect(await new AppSession(COMMAND_APPS).faults(BASH, { command: " " })).toEqual(["command is missing"]);
  });
});

describe("an attempt", () => {
  it("knows its app and runs in the session's folder", async () => {
    const session = new AppSession(COMMAND_APPS);
    const command = "echo $DLG_UID $DLG_SESSION_ID $FRESHET_IID $FRESHET_ATTEMPT $PWD";
    expect(await session.run(BASH, { command })).toBe(`app session 2-5 1 ${session.dir}\n`);
  });

  it("fails with the exit code, and keeps the command and its output", async () => {
    const command = "echo wrong >&2; exit 3";
    const attempt = new AppSession(COMMAND_APPS).start(BASH, { command });
    await expect(attempt.ended).rejects.toThrow(/^exited with code 3$/);
    expect([attempt.recorded, attempt.log("stderr")]).toEqual([{ command, exitCode: 3 }, "wrong\n"]);
  });

  it.each([BASH, "StreamingInputBashApp", "StreamingOutputBashApp", "StreamingInputOutputBashApp"])(
    "of %s stops when cancelled",
    async (className) => {
      async function* silent(): AsyncIterable<Uint8Array> {
        yield await new Promise<Uint8Array>(() => undefined);
      }
      const links = { streams: { silent }, outputs: [{ oid: "o" }] };
      const attempt = new AppSession(COMMAND_APPS).start(className, { command: "sleep 99 & echo $! >&2; wait" }, links);
      await expect.poll(() => attempt.log("stderr"), PATIENT).toMatch(/\n/);
      attempt.cancel();
      await expect(attempt.ended).rejects.toThrow("cancelled");
      expect(isRunning(Number(attempt.log("stderr")))).toBe(false);
    },
  );
});

describe("streams", () => {
  const BOTH = "StreamingInputOutputBashApp";

  it("answer each chunk before the next is written", async () => {
    const session = new AppSession(COMMAND_APPS);
    async function* lines(): AsyncIterable<Uint8Array> {
      for (const line of ["1\n", "2\n"]) {
        yield Buffer.from(line);
        await expect.poll(() => session.text("o"), PATIENT).toContain(line);
      }
    }
    const command = 'while read -r line; do echo "got $line"; done';
    await session.run(BOTH, { command }, { streams: { lines }, outputs: [{ oid: "o" }] });
    expect(session.text("o")).toBe("got 1\ngot 2\n");
  });

  it("take no more than the reader at the far end does, and stop if it fails", async () => {
    let sent = 0;
    async function* endless(): AsyncIterable<Uint8Array> {
      for (; ; sent += 2 ** 16) yield new Uint8Array(2 ** 16);
    }
    const write = () => sleep(200).then(() => Promise.reject(new Error("the reader died")));
    const links = { streams: { endless }, outputs: [{ oid: "o", write }] };
    await expect(new AppSession(COMMAND_APPS).run(BOTH, { command: "cat" }, links)).rejects.toThrow("the reader died");
    expect(sent).toBeLessThan(2 ** 21);
  });

  it("let a command stop reading early, or fail", async () => {
    async function* endless(): AsyncIterable<Uint8Array> {
      for (;;) yield Buffer.from("y\n".repeat(1000));
    }
    const run = (command: string) =>
      new AppSession(COMMAND_APPS).run("StreamingInputBashApp", { command }, { streams: { endless } });
    expect(await run("head -n 2")).toBe("y\ny\n");
    await expect(run("exit 4")).rejects.toThrow("exited with code 4");
  });

  it("never show a command the end of a stream that failed", async () => {
    const session = new AppSession(COMMAND_APPS);
    async function* broken(): AsyncIterable<Uint8Array> {
      yield Buffer.from("half");
      await expect.poll(() => session.text("seen"), PATIENT).toBe("half");
      throw new Error("the producer failed");
    }
    const ended = session.run(BOTH, { command: "cat > seen && echo yes > whole" }, { streams: { broken } });
    await expect(ended).rejects.toThrow("the producer failed");
    expect(session.text("whole")).toBe("");
  });

  it("deliver a producer's output, and its failure", async () => {
    const session = new AppSession(COMMAND_APPS);
    const run = (command: string) => session.run("StreamingOutputBashApp", { command }, { outputs: [{ oid: "o" }] });
    await run("head -c 1000000 /dev/zero");
    expect(session.text("o")).toHaveLength(1_000_000);
    await expect(run("echo part; kill -SEGV $$")).rejects.toThrow("was killed by SIGSEGV");
  });
});

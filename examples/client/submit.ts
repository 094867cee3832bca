// Builds a small Pegasus workflow, runs it on the stack that `freshet up` serves here, and prints its output.
// To run it in a project of your own, copy it as submit.mts:  npx tsx submit.mts
import { readFileSync } from "node:fs";
import { Adag, connectLocal, explain, SessionState, sessionStateName } from "freshet";

const adag = new Adag("squares");
adag.addExecutable("seq", "/usr/bin/seq");
adag.addExecutable("awk", "/usr/bin/awk");
adag.addJob({ id: "count", transformation: "seq", arguments: [10], stdout: "numbers" });
adag.addJob({
  id: "sum",
  transformation: "awk",
  arguments: ["{ sum += $1 * $1 } END { print sum }"],
  stdin: "numbers",
  stdout: "total",
});

const client = await connectLocal();
try {
  const { session } = await client.submit({ name: "squares.yml", content: adag.toYaml() });
  const { id, state } = await client.wait(session.id);
  console.log(`${id} ${sessionStateName(state)}`);
  if (state === SessionState.FINISHED) process.stdout.write(readFileSync("wf-output/total"));
  else {
    console.error((await explain(client, id)).summary);
    process.exitCode = 1;
  }
} finally {
  client.close();
}

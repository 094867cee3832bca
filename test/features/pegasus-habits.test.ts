// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Pegasus's variables are written so
import { chmodSync, readFileSync, realpathSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { freshet } from "../support/cli.ts";
import { filesIn, folderWith } from "../support/pegasus-folder.ts";
import { runGraph } from "../support/run.ts";

const input = (lfn: string) => ({ lfn, type: "input" });
const scratch = (lfn: string) => ({ lfn, type: "output", stageOut: false });
const replicas = (files: Record<string, string>) => ({
  replicas: Object.entries(files).map(([lfn, pfn]) => ({ lfn, pfns: [{ site: "local", pfn }] })),
});
const SH = { transformations: [{ name: "sh", sites: [{ name: "local", pfn: "/bin/sh" }] }] };

function workflow(jobs: object[], rest: object = {}): string {
  return JSON.stringify({ pegasus: "5.0", name: "habits", jobs, ...rest });
}

/** A job that runs a script, whose output is delivered under the job's id. */
function script(id: string, text: string, rest: object = {}): object {
  return { type: "job", id, name: "sh", arguments: ["-c", `'${text}'`], stdout: id, ...rest };
}

function withPrograms(files: Record<string, string>): string {
  const folder = folderWith(files);
  for (const name of Object.keys(files)) if (name.startsWith("bin/")) chmodSync(join(folder, name), 0o755);
  return folder;
}

it("reads properties, starts jobs and registers outputs as Pegasus does", async () => {
  const label = { pegasus: { label: "pair" } };
  const jobs = [
    {
      type: "job",
      id: "words",
      name: "say",
      arguments: ["$TIDE", "*.dat", "deep/*", "'$TIDE'"],
      stdout: "deep/words",
      uses: [input("low.dat"), { lfn: "deep/words", type: "output" }],
    },
    script("again", "echo $FRESHET_ATTEMPT; [ $FRESHET_ATTEMPT = 2 ]"),
    script("leaves", "echo left > undeclared", { profiles: label }),
    script("finds", "cat undeclared", { profiles: label }),
    script("judged", "cat ${PWD}/before; exit 3", {
      profiles: {
        dagman: {
          pre: "bin/note",
          "pre.arguments": "before $JOB",
          post: "mine",
          "post.path.mine": "bin/note",
          "post.arguments": "after $RETURN",
        },
      },
    }),
    script("resumed", 'cat state && exit; trap "echo saved > state; exit" TERM; sleep 60 & wait', {
      uses: [{ lfn: "state", type: "checkpoint", stageOut: false }],
      profiles: { pegasus: { "checkpoint.time": "0.02" } },
    }),
  ];
  const local = {
    name: "local",
    directories: [{ type: "localStorage", path: "${SHORE}" }],
    profiles: { pegasus: { pegasus_lite_env_source: "setup.sh" } },
  };
  const cwd = withPrograms({
    "wf.yml": workflow(jobs, { transformationCatalog: SH }),
    "sites.yml": JSON.stringify({ sites: [local] }),
    "setup.sh": "echo noise; cd /; export TIDE=ebb\n",
    "bin/say": '#!/bin/sh\necho "$@" "$PLACE"\n',
    "bin/note": '#!/bin/sh\necho "$2" > "$1"\n',
    "input/low.dat": "",
  });
  const properties = `env.SHORE=${cwd}/out\nenv.PLACE=Århus\npegasus.catalog.transformation.file=absent.txt\npegasus.register.deep=false\n`;
  writeFileSync(join(cwd, "pegasus.properties"), properties, "latin1");
  const { code, stderr } = await runGraph("wf.yml", { cwd, args: ["--transformations-dir", "bin", "--agents", "2"] });
  expect(code, stderr).toBe(0);
  expect(stderr).toContain("absent.txt: there is no such catalog");
  expect(filesIn(join(cwd, "out"))).toEqual({
    "deep/words": "ebb low.dat deep/* $TIDE Århus\n",
    again: "2\n",
    leaves: "",
    finds: "left\n",
    judged: "judged\n",
    resumed: "saved\n",
  });
  expect(readFileSync(join(cwd, "after"), "utf8")).toBe("3\n");
  expect((await freshet(["replica", "list"], { cwd })).stdout).toBe("words\n");
});

it("lets a generated sub-workflow inherit, and keeps two runs of it apart", async () => {
  const uses = [input("own"), input("outer"), input("beside"), input("mine"), input("varied"), scratch("joined")];
  const inner = workflow(
    [
      { ...script("join", "cat own outer beside mine varied"), stdout: "joined", uses },
      script("make", "printf m > mine", { stdout: undefined, uses: [scratch("mine")] }),
    ],
    {
      replicaCatalog: replicas({ own: "data/inner" }),
    },
  );
  const runs = ["east", "west"].flatMap((id) => [
    { type: "pegasusWorkflow", id, file: "inner.yml", arguments: ["--input-dir", id], uses: [scratch("joined")] },
    script(`${id}-seen`, "cat joined", { uses: [input("joined")] }),
  ]);
  const write = script("write", "cp template inner.yml; printf b | tee beside > mine", {
    uses: [input("template"), scratch("inner.yml"), scratch("beside"), scratch("mine")],
  });
  const cwd = folderWith({
    "wf.yml": workflow([write, ...runs], {
      transformationCatalog: SH,
      replicaCatalog: replicas({ own: "data/outer", outer: "data/outer", varied: "data/outer" }),
      jobDependencies: [
        { id: "write", children: ["east", "west"] },
        ...["east", "west"].map((id) => ({ id, children: [`${id}-seen`] })),
      ],
    }),
    "input/template": inner,
    ...{ "data/inner": "i", "data/outer": "o", "east/varied": "e", "west/varied": "w" },
  });
  const { code, stderr } = await runGraph("wf.yml", { cwd });
  expect(code, stderr).toBe(0);
  expect(filesIn(join(cwd, "wf-output"))).toEqual({ write: "", "east-seen": "iobme", "west-seen": "iobmw" });
});

it.each([
  ["under a throttle", {}, ["-D", "dagman.narrow.maxjobs=1"]],
  ["if each asks HTCondor for all cores", { request_cpus: "3" }, []],
])("starts jobs by priority, and one at a time %s", async (_, condor, args) => {
  const jobs = [-1, 7, 3].map((priority) =>
    script(`job${priority}`, `mkdir \${PWD}/busy; echo ${priority} >> \${PWD}/order; sleep 0.1; rmdir \${PWD}/busy`, {
      profiles: { dagman: { priority, retry: 0, category: "narrow" }, condor },
    }),
  );
  const cwd = folderWith({ "wf.yml": workflow(jobs, { transformationCatalog: SH }) });
  const { code, stderr } = await runGraph("wf.yml", { cwd, args: ["--cores", "3", ...args] });
  expect([code, readFileSync(join(cwd, "order"), "utf8")], stderr).toEqual([0, "7\n3\n-1\n"]);
});

const APPTAINER = `#!/bin/bash
echo "$* SEA=$APPTAINERENV_SEA" >> "$CALLS"
if [ "$1" = pull ]; then exec touch "$2"; fi
until [[ $1 == *.sif ]]; do shift; done
shift
LIBS=/image/lib PATH=/image/bin exec "$@"
`;

it("pulls a Singularity image once, and starts it as Pegasus does", async () => {
  const variables = { PATH: "/first:$PATH", SEA: "calm", LIBS: '$LIBS:/"$(own)`' };
  const profiles = { pegasus: { "container.arguments": "--bind '/a b'" }, env: variables };
  const transformationCatalog = {
    transformations: [{ name: "sh", sites: [{ name: "a-label", pfn: "/bin/sh", container: "box" }] }],
    containers: [{ name: "box", type: "singularity", image: "docker:///tools:1", profiles }],
  };
  const jobs = ["one", "two"].map((id) => script(id, "[ $HOME = $PWD ] && echo $PATH $LIBS"));
  const cwd = withPrograms({ "wf.yml": workflow(jobs, { transformationCatalog }), "bin/apptainer": APPTAINER });
  const env = { PATH: `${cwd}/bin:${process.env.PATH}`, CALLS: join(cwd, "calls") };
  const { code, stderr } = await runGraph("wf.yml", { cwd, env, args: ["--sites", "condorpool"] });
  const seen = '/first:/image/bin /image/lib:/"$(own)`\n';
  expect([code, filesIn(join(cwd, "wf-output"))], stderr).toEqual([0, { one: seen, two: seen }]);
  const started = expect.stringMatching(/^exec --no-home --bind .*:\/srv --pwd \S+ --bind \/a b \S+\.sif .* SEA=calm$/);
  expect(readFileSync(env.CALLS, "utf8").trim().split("\n")).toEqual([
    expect.stringMatching(/^pull \S+ docker:\/\/tools:1 /),
    started,
    started,
  ]);
});

it("keeps a large input safe from jobs, and copies none when it is told to link", async () => {
  const uses = [input("large")];
  const cwd = folderWith({
    "spoil.yml": workflow(
      [script("spoils", "echo spoilt > large", { uses }), script("sizes", "wc -c < large", { uses })],
      { transformationCatalog: SH },
    ),
    "link.yml": workflow([script("where", "realpath large", { uses })], { transformationCatalog: SH }),
    "input/large": "",
  });
  const large = join(cwd, "input/large");
  truncateSync(large, 9 * 2 ** 20);
  await runGraph("spoil.yml", { cwd, args: ["--agents", "2"] });
  await runGraph("link.yml", { cwd, args: ["-D", "pegasus.transfer.links=true"] });
  expect(filesIn(join(cwd, "wf-output"))).toEqual({
    spoils: "",
    sizes: `${9 * 2 ** 20}\n`,
    where: `${realpathSync(large)}\n`,
  });
  expect(statSync(large).size).toBe(9 * 2 ** 20);
});

// `npm run typecheck` runs this test: it fails if a line that is expected to be an error compiles.
import type { DropIndex, SharePosition } from "@freshet/graph/drop-numbers";
import { neighbours } from "@freshet/graph/topology";
import type { DropMachine } from "@freshet/node-agent/core/machine";
import type { SessionData } from "@freshet/node-agent/data/data-plane";
import type { DropEndpoint } from "@freshet/node-agent/flight/drop-endpoint";
import type { Recorder } from "@freshet/node-agent/session/recorder";
import type { Share } from "@freshet/node-agent/session/share";
import type { Progress, ShareCutter } from "@freshet/scheduler/sessions/shares";

declare const index: DropIndex;
declare const position: SharePosition;
declare const share: Share;
declare const machine: DropMachine;
declare const data: SessionData;
declare const recorder: Recorder;
declare const endpoint: DropEndpoint;
declare const cutter: ShareCutter;
declare const progress: Progress;

machine.handle({ type: "trigger", drop: position });
// @ts-expect-error The machine knows only positions.
machine.handle({ type: "trigger", drop: index });

share.table.states[position];
// @ts-expect-error A share's columns are looked up by position.
share.table.states[index];
// @ts-expect-error A plain number could be either.
share.own[Number(position)];

share.nodeOf(neighbours(share.topology.upstream, position)[0]);
// @ts-expect-error A share's links join positions.
neighbours(share.topology.upstream, index);

share.dropAt(share.indexes[position]);
// @ts-expect-error It is a position already.
share.dropAt(position);

data.reset(index);
// @ts-expect-error Data outlives a share.
data.reset(position);

recorder.add({ drop: index, state: 0 });
// @ts-expect-error The record knows nothing of shares.
recorder.add({ drop: position, state: 0 });

endpoint.find("session", index, true);
// @ts-expect-error Another host has other positions.
endpoint.find("session", position, true);

progress.remade.has(cutter.cut(0).indexes[position]);
// @ts-expect-error The scheduler counts drops in the whole graph.
progress.remade.has(position);

import { DropState } from "@freshet/api/graph";
import { ListDropsRequest } from "@freshet/api/work_catalog";
import { type Change, inBatches } from "@freshet/graph/changes";
import { sketch } from "@freshet/test/sketch";
import { describe, expect, it } from "vitest";
import { findCauses, findSessionCauses } from "./causes.ts";
import { selectDrops } from "./drop-queries.ts";
import { SessionView } from "./session-view.ts";

const { INITIALIZED, WRITING, COMPLETED, ERROR, EXPIRED, CANCELLED } = DropState;

function viewAfter(...batches: [agent: string, ...rows: Change[]][]): SessionView {
  const view = new SessionView(sketch("A>a a>B B>b C>c c>B"));
  for (const [agent, ...rows] of batches) for (const changes of inBatches(rows)) view.ledger.apply(changes, agent);
  return view;
}

describe("the ledger", () => {
  it("keeps the first final state that an agent reports", () => {
    const { ledger } = viewAfter(["x", { drop: 1, state: COMPLETED, size: 3 }], ["y", { drop: 1, state: ERROR }]);
    expect(ledger.recordOf(1)).toMatchObject({ state: COMPLETED, node: "x", content: { size: 3 } });
    expect(ledger.tally().data).toMatchObject({ completed: 1, error: 0, waiting: 2 });
  });

  it("shows expired data as it was", () => {
    const { ledger } = viewAfter(["x", { drop: 1, state: COMPLETED, size: 3 }, { drop: 1, state: EXPIRED }]);
    expect(ledger.recordOf(1)).toMatchObject({ state: COMPLETED, expired: true, content: { size: 3 } });
  });

  it("lists an app's failed, interrupted and last attempts, each with its host", () => {
    const { ledger } = viewAfter(
      [
        "x",
        { drop: 0, state: INITIALIZED, attempt: 1, startedAt: 1, endedAt: 2, detail: { error: "no", exitCode: 3 } },
      ],
      ["x", { drop: 0, state: WRITING, attempt: 2, startedAt: 3 }],
      ["", { drop: 0, state: INITIALIZED }],
      ["y", { drop: 0, state: COMPLETED, attempt: 3, startedAt: 5, endedAt: 6 }],
    );
    expect(ledger.recordOf(0).attempts).toMatchObject([
      { number: 1, node: "x", state: ERROR, error: "no", exitCode: 3 },
      { number: 2, node: "x", state: CANCELLED },
      { number: 3, node: "y", state: COMPLETED, error: "" },
    ]);
    expect(ledger.tally().firstFailure).toBe("");
  });

  it("names the earliest failure, whatever the order of the batches", () => {
    const failure = (drop: number, endedAt: number): Change => ({
      drop,
      state: ERROR,
      endedAt,
      detail: { error: "no" },
    });
    expect(viewAfter(["x", failure(0, 9)], ["y", failure(4, 2)]).ledger.tally().firstFailure).toBe("C");
  });
});

it("counts the apps that a failure upstream kept from running, until they are reset", () => {
  const below = [1, 2, 3].map((drop) => ({ drop, state: ERROR }));
  const { ledger } = viewAfter(["x", { drop: 0, state: ERROR, detail: { error: "no" } }, ...below]);
  expect(ledger.tally()).toMatchObject({ apps: { error: 2 }, appsNotRun: 1 });
  for (const changes of inBatches([{ drop: 2, state: INITIALIZED }])) ledger.apply(changes, "");
  expect(ledger.tally()).toMatchObject({ apps: { error: 1 }, appsNotRun: 0 });
});

describe("causes", () => {
  it("of a failure are the drops upstream that failed by themselves", () => {
    const below = [1, 2, 3].map((drop) => ({ drop, state: ERROR }));
    const view = viewAfter(["x", { drop: 0, state: ERROR, detail: { error: "no" } }, ...below]);
    expect([findCauses(view, 3), findSessionCauses(view)]).toEqual([[0], [0]]);
  });

  it("of a wait are the apps upstream that run or could", () => {
    expect(findCauses(viewAfter(["x", { drop: 0, state: WRITING }]), 3)).toEqual([0, 4]);
  });
});

it.each(["upstreamOf", "downstreamOf"])("lists nothing %s a drop that the graph does not have", (side) => {
  const select = (drop: number): number[] => [...selectDrops(viewAfter(), ListDropsRequest.create({ [side]: drop }))];
  expect([select(1), select(99)]).toEqual([side === "upstreamOf" ? [0] : [2], []]);
});

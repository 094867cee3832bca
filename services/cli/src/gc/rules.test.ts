import { Session, SessionState } from "@freshet/api/session";
import { expect, it } from "vitest";
import { selectSessions } from "./rules.ts";

it("chooses the ended sessions that meet every limit", () => {
  const { RUNNING, BUILDING, FAILED, FINISHED } = SessionState;
  const sessions = [RUNNING, FINISHED, FAILED, FINISHED, BUILDING].map((state, at) =>
    Session.create({ id: `s${at}`, state, endedAt: state < FINISHED ? 0 : 100 - 10 * at }),
  );
  const ids = (limits: { olderThan?: number; keep?: number }): string =>
    selectSessions(sessions, limits, 100)
      .map(({ id }) => id)
      .join(" ");
  expect([{}, { keep: 0 }, { keep: 1 }, { olderThan: 25 }, { keep: 2, olderThan: 15 }].map(ids)).toEqual([
    "",
    "s1 s2 s3",
    "s2 s3",
    "s3",
    "s3",
  ]);
});

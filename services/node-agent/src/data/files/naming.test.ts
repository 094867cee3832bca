import { expect, it } from "vitest";
import { resolvePath } from "./naming.ts";

it.each([
  "$DLG_ROOT/workspace/$DLG_SESSION_ID",
  `\${DLG_ROOT}/workspace/\${DLG_SESSION_ID}`,
  "$FRESHET_SESSION_DIR",
  "$DLG_SESSION_DIR",
])("%s in a drop's path is the session's folder, as in a command", (folder) => {
  expect(resolvePath(`${folder}/$DLG_SESSION_ID.txt`, { session: "s", dir: "/work/s" })).toBe("/work/s/s.txt");
});

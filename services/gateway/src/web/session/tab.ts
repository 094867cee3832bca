import type { SessionView } from "../../views/model.ts";
import type { Route } from "../route.ts";
import type { Source } from "../source.ts";

/** What each part of a session's page is given. */
export interface TabProps {
  source: Source;
  session: SessionView;
  route: Route;
}

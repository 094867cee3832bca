import type { DropState } from "@freshet/api/graph";
import type { Content } from "@freshet/api/session";
import type { Change, Detail } from "@freshet/graph/changes";
import type { ByPosition, DropIndex, SharePosition } from "@freshet/graph/drop-numbers";

/** A change on its way to the record or to another host, which know drops only by their indexes. */
export interface IndexedChange extends Change {
  drop: DropIndex;
}

/** A StateTable that has a row for each drop of a share. */
export interface ShareTable {
  readonly states: ByPosition<number>;
  readonly expired: ByPosition<number>;
  readonly attempts: ByPosition<number>;
  readonly sizes: ByPosition<number>;
  readonly details: ReadonlyMap<SharePosition, Detail>;
  readonly failures: ReadonlyMap<SharePosition, number>;
  stateOf(drop: SharePosition): DropState;
  set(drop: SharePosition, change: Change): void;
  changeOf(drop: SharePosition, index: DropIndex): Change;
  contentOf(drop: SharePosition): Content;
}

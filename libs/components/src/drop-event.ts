/** What a plug-in's listener is told when one of its agent's drops changes state. */
export interface DropEvent {
  readonly session: string;
  readonly oid: string;
  readonly name: string;
  readonly kind: "app" | "data";
  /** The state's name, such as `COMPLETED`. An app that runs is `WRITING`. */
  readonly status: string;
  readonly node: string;
  /** Set only where the drop failed of its own accord. */
  readonly error?: string;
}

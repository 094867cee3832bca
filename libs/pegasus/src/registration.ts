/** The attributes with which Freshet registers an output, beside its checksum and size. Catalogs keep them. */
export const REGISTERED = {
  /** When it was delivered, in ISO 8601. */
  time: "freshet.time",
  /** The hash of its content. */
  content: "freshet.content",
  /** The hash of all the work that led to it. Absent if some of that could not be seen. */
  work: "freshet.work",
  /** Short hashes of the parts of that work, by which a later plan says which part has changed. */
  marks: "freshet.marks",
} as const;

/**
 * The logical name under which a job enters each file that has changed since its workflow was planned. The outputs of
 * that run are registered as made from the file's old content, and would be trusted again if that were put back. So
 * later plans count the entry's `freshet.time` as part of the file.
 */
export const CHANGED_DURING_A_RUN = "freshet:changed-during-a-run";

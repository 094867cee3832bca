/** Marks an entry for a file in a sub-workflow's job folder, which is no reason to leave out a job that writes its name. */
export const INPUT_ONLY = "freshet.input.only";

/** An entry as the replica catalog has it. */
export type ReplicaEntry = {
  lfn: string;
  pfn: string;
  site: string;
  attributes: Record<string, string>;
};

/** What a sub-workflow that is planned during the run gets from the workflows around it. It travels as JSON. */
export type Inheritance = {
  /** The user's folder, from which relative paths start. */
  folder: string;
  /** Files in the job's folder that it declares and that other jobs made. They win over the sub-workflow's replicas. */
  madeInputs: string[];
  /** The other files there. */
  otherInputs: string[];
  /** The outputs that its job declares. */
  outputs: string[];
  /** The outer workflows' replicas, the nearest first: the path of a catalog or a folder, or the entries themselves. */
  replicas: (string | ReplicaEntry[])[];
  /** Their sites and programs, which only the translator reads. */
  catalogs: string;
};

export interface PegasusFlags {
  conf?: string;
  define?: string[];
  replicas?: string[];
  inputDir?: string[];
  cache?: string[];
  inheritedRcFiles?: string[];
  transformationsDir?: string;
  outputDir?: string;
  relativeDir?: string;
  cluster?: string[];
  sites?: string[];
  outputSites?: string[];
  force?: boolean;
  /** False with `--no-cleanup`. */
  cleanup?: boolean;
  /** These are declared or set by the command itself. */
  simulate?: boolean;
  rerun?: string[];
  preview?: boolean;
}

export interface PegasusFlags {
  conf?: string;
  define?: string[];
  replicas?: string[];
  inputDir?: string[];
  outputDir?: string;
  sites?: string[];
  outputSites?: string[];
  force?: boolean;
  /** False with `--no-cleanup`. */
  cleanup?: boolean;
  /** Declared by the command itself. */
  simulate?: boolean;
}

import { installedPath } from "@freshet/installation/paths";

/** Pegasus's Python client requires that the folder be called `bin`. */
export const PEGASUS_BIN = installedPath("services/cli/assets/pegasus/bin");

/** The release of Pegasus whose commands these stand in for. Scripts compare it with what they need. */
export const PEGASUS_VERSION = "5.1.3";

import { type Command, InvalidArgumentError, Option } from "commander";
import { HEADINGS, underHeading } from "./help.ts";

/** Which stack a command talks to. */
export interface StackFlags {
  stateDir: string;
  server?: string;
  tokenFile?: string;
  tlsCa?: string;
  tlsCert?: string;
  tlsKey?: string;
  tlsMutual?: boolean;
}

/** An option that its FRESHET_* variable can also set: FRESHET_STATE_DIR for `--state-dir`. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`FRESHET_${option.name().toUpperCase().replaceAll("-", "_")}`);
}

/** The flag behind one of Commander's keys: `--state-dir` for `stateDir`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function stateDirOption(): Option {
  return setting("--state-dir <folder>", "where the record and the sessions' files are kept").default(".freshet");
}

export function addSecurityFlags(command: Command): Command {
  return underHeading(HEADINGS.stack, command, () =>
    command
      .addOption(stateDirOption())
      .addOption(
        setting("--token-file <file>", "holds the token (default: FRESHET_TOKEN's value, or the state folder's token)"),
      )
      .addOption(setting("--tls-ca <file>", "use TLS, and trust this authority"))
      .addOption(setting("--tls-cert <file>", "this process's own certificate"))
      .addOption(setting("--tls-key <file>", "that certificate's private key")),
  );
}

export function addStackFlags(command: Command): Command {
  return addSecurityFlags(command).addOption(
    setting("--server <host:port>", "use the stack whose scheduler is there").helpGroup(HEADINGS.stack),
  );
}

/** A parser for a flag that takes a whole number of at least `least`. */
export function wholeNumber(least: number, most = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

/** A parser for a flag that may be given several times. */
export function repeatable(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

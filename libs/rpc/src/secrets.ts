/** The variables that hold the stack's own credentials. */
export const SECRET_VARIABLES: readonly string[] = ["FRESHET_TOKEN", "FRESHET_DATABASE", "FRESHET_NATS"];

/** This process's environment as users' commands and functions may see it. */
export function environmentForUsers(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !SECRET_VARIABLES.includes(name)));
}

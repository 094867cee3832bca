import { peerProgram } from "./peers.ts";
import { freePort } from "./ports.ts";
import { ServerProcess } from "./server-process.ts";

export const MOTO = peerProgram("moto_server");

export interface MotoServer {
  endpoint: string;
  /** The `awsVariables` for this server. */
  env: Record<string, string>;
  /** One line for each request so far. */
  log(): string;
  stop(): Promise<void>;
}

/** Variables that keep an AWS client to one server, and away from the developer's own accounts. */
export function awsVariables(endpoint: string): Record<string, string> {
  return {
    AWS_ACCESS_KEY_ID: "dummy",
    AWS_SECRET_ACCESS_KEY: "dummy",
    AWS_SESSION_TOKEN: "",
    AWS_PROFILE: "",
    AWS_ENDPOINT_URL: endpoint,
    AWS_ENDPOINT_URL_S3: endpoint,
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_CONFIG_FILE: "/dev/null",
    AWS_SHARED_CREDENTIALS_FILE: "/dev/null",
    PEGASUS_CREDENTIALS: "/dev/null",
  };
}

/** Starts moto, a stand-in for S3. The caller must `stop` it. */
export async function startMoto(): Promise<MotoServer> {
  if (!MOTO) throw new Error("moto is not installed");
  const port = await freePort();
  const endpoint = `http://127.0.0.1:${port}`;
  const env = awsVariables(endpoint);
  const server = new ServerProcess({
    program: MOTO,
    args: ["--host", "127.0.0.1", "--port", String(port)],
    // Otherwise moto takes the first word of any host name for a bucket.
    options: {
      env: { ...env, S3_IGNORE_SUBDOMAIN_BUCKETNAME: "true", AWS_PROFILE: undefined, PATH: process.env.PATH },
    },
    ready: /Running on/,
    crashSignal: "SIGKILL",
  });
  await server.start();
  return { endpoint, env, log: () => server.log, stop: () => server.end() };
}

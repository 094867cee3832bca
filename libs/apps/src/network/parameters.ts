import type { Parameters } from "@freshet/graph/declared-parameters";

const LISTENER = {
  host: { type: "string", default: "localhost", description: "The address to listen on; 0.0.0.0 for all." },
  port: { type: "integer", default: 1111, min: 1, max: 65535, description: "The port to listen on." },
  timeout: {
    type: "number",
    default: 0,
    min: 0,
    max: 2_000_000,
    description: "Fails after so many seconds without data. 0 waits for ever.",
  },
} as const satisfies Parameters;

const SILENCE = {
  type: "number",
  min: 0.01,
  max: 86_400,
  description: "Seconds for which the server may be silent.",
} as const;

export const SOCKET_LISTENER = LISTENER;

export const SPEAD_RECEIVER = {
  ...LISTENER,
  itemId: { type: "integer", default: 0x1000, min: 7, description: "The item whose bytes are written." },
  maxHeaps: {
    type: "integer",
    default: 4,
    min: 1,
    max: 4096,
    description: "How many heaps may be in the making at once, and how many may wait for an earlier one.",
  },
  maxHeapSize: { type: "integer", default: 2 ** 28, min: 1, max: 2 ** 31, description: "The largest heap, in bytes." },
  incompleteHeaps: {
    type: "string",
    default: "drop",
    options: ["drop", "fail"],
    description: "Whether a heap with lost packets is left out or fails the app.",
  },
  socketBufferSize: {
    type: "integer",
    default: 2 ** 23,
    min: 1,
    max: 2 ** 30,
    description: "Bytes of kernel buffer to ask for. Linux grants at most net.core.rmem_max.",
  },
} as const satisfies Parameters;

export const SCP = {
  remoteHost: { type: "string", description: "The SSH server. Without it, the input is copied to the output." },
  remotePort: { type: "integer", default: 22, min: 1, max: 65535, description: "The server's port." },
  remotePath: {
    type: "string",
    description: "Where the input is sent to. With no input, what is fetched into the output.",
  },
  remoteUser: { type: "string", description: "The user to log in as. By default the agent's own." },
  pkeyPath: { type: "string", description: "A private key file. By default the SSH agent and the keys in ~/.ssh." },
  knownHostsFile: { type: "string", description: "The trusted host keys. By default the files that ssh reads." },
  timeout: { ...SILENCE, default: 60 },
} as const satisfies Parameters;

export const URL_RETRIEVE = {
  url: { type: "string", description: "The URL, unless an input at the port url gives it." },
  timeout: { ...SILENCE, default: 30 },
} as const satisfies Parameters;

export const ARCHIVE_COPY = {
  url: {
    type: "string",
    required: true,
    description: "An s3:// or scp:// URL. After a final slash, the input's oid is added.",
  },
} as const satisfies Parameters;

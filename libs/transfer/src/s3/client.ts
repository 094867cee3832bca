import { Readable } from "node:stream";
import { S3Client, type S3ClientConfig } from "@aws-sdk/client-s3";
import { loadSharedConfigFiles } from "@smithy/core/config";
import { exchange } from "../http/exchange.ts";
import type { Server } from "../transfer.ts";

/** As many connections as Amazon's own library keeps. */
const AT_ONCE = 50;
const LIMITS = { connectSeconds: 30, timeoutSeconds: 300 };

/** What is left out comes from the usual AWS variables, files and roles. */
export interface S3Access {
  endpoint?: string;
  region?: string;
  profile?: string;
  accessKeyId?: string;
  secretAccessKey?: string;
}

/** A request as the SDK hands it over, signed. */
interface SignedRequest {
  protocol: string;
  hostname: string;
  port?: number;
  method: string;
  path: string;
  query?: Record<string, string | string[] | null>;
  headers: Record<string, string>;
  body?: string | Uint8Array;
}

function customEndpoint(endpoint: string | undefined): string | undefined {
  return endpoint || process.env.AWS_ENDPOINT_URL_S3 || process.env.AWS_ENDPOINT_URL;
}

/** At Amazon each bucket has limits of its own. */
export function serverOf({ endpoint }: S3Access, bucket: string): Server {
  return { name: URL.parse(customEndpoint(endpoint) ?? "")?.origin ?? `s3://${bucket}`, atOnce: AT_ONCE };
}

/** Clients are kept, because each holds the credentials that it has looked up. */
const clients = new Map<string, Promise<S3Client>>();

export function clientFor({ endpoint, region, profile, accessKeyId, secretAccessKey }: S3Access): Promise<S3Client> {
  const identity = JSON.stringify([endpoint, region, profile, accessKeyId, secretAccessKey]);
  const credentials = accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined;
  const client = clients.get(identity) ?? createClient({ endpoint, region, profile, credentials });
  clients.set(identity, client);
  return client;
}

/** The SDK looks for an endpoint in the default profile only, and would send a named one's data to Amazon. */
async function endpointOfProfile(profile: string | undefined): Promise<string | undefined> {
  if (!profile) return undefined;
  const { configFile, credentialsFile } = await loadSharedConfigFiles();
  const { services, endpoint_url } = { ...configFile[profile], ...credentialsFile[profile] };
  return configFile[`services.${services}`]?.["s3.endpoint_url"] ?? endpoint_url;
}

async function createClient(given: S3ClientConfig & { endpoint?: string }): Promise<S3Client> {
  // The SDK's notice about Node versions is for us, who pin it, and not for users.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  // Unlike boto3, this SDK has no region to fall back on.
  const region = await new S3Client(given).config.region().catch(() => process.env.AWS_DEFAULT_REGION ?? "us-east-1");
  const endpoint = given.endpoint ?? (customEndpoint(undefined) ? undefined : await endpointOfProfile(given.profile));
  const checksumsChosen = Boolean(process.env.AWS_REQUEST_CHECKSUM_CALCULATION);
  return new S3Client({
    ...given,
    endpoint,
    region,
    followRegionRedirects: true,
    // Connections, proxies and repeats are the same as for every other transfer, so the SDK's own are not used.
    requestHandler: { handle },
    maxAttempts: 1,
    expectContinueHeader: false,
    // Ceph, MinIO and the like often have no DNS names for buckets, and refuse the SDK's newer checksums.
    ...(customEndpoint(endpoint) && {
      forcePathStyle: true,
      ...(!checksumsChosen && { requestChecksumCalculation: "WHEN_REQUIRED" }),
      responseChecksumValidation: "WHEN_REQUIRED",
    }),
  });
}

async function handle(request: SignedRequest, options?: { abortSignal?: AbortSignal }): Promise<{ response: object }> {
  const { protocol, hostname, port, method, path, headers } = request;
  const content = typeof request.body === "string" ? Buffer.from(request.body) : request.body;
  const query = Object.entries(request.query ?? {})
    .flatMap(([name, values]) => [values].flat().map((value) => `${escaped(name)}=${escaped(value ?? "")}`))
    .join("&");
  const answer = await exchange({
    ...LIMITS,
    signal: options?.abortSignal ?? new AbortController().signal,
    server: new URL(`${protocol}//${hostname}${port ? `:${port}` : ""}`),
    path: query ? `${path}?${query}` : path,
    method,
    headers,
    body: content && { size: content.length, open: () => [content] },
    repeatable: true,
  });
  const body = Readable.from(answer.body, { objectMode: false }).once("close", answer.discard);
  return { response: { statusCode: answer.status, headers: answer.headers, body } };
}

/** Percent-encoding as in the signature, which escapes five more characters than JavaScript does. */
function escaped(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

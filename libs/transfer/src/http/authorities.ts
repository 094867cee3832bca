import { readFileSync, statSync } from "node:fs";
import { createSecureContext, rootCertificates, type SecureContext } from "node:tls";

/** Those by which OpenSSL, curl, Python's requests and the AWS tools are told of a site's own certificate authority. */
const BUNDLE_VARIABLES = ["SSL_CERT_FILE", "CURL_CA_BUNDLE", "REQUESTS_CA_BUNDLE", "AWS_CA_BUNDLE"];

/** Each is kept, since reading some hundred certificates takes longer than a request. */
const contexts = new Map<string, SecureContext>();

/** Trusts the bundles that the environment names, as well as all that Node trusts. Undefined if it names none. */
export function siteAuthorities(): SecureContext | undefined {
  const bundles = BUNDLE_VARIABLES.flatMap((name) => process.env[name] || []);
  if (bundles.length === 0) return undefined;
  const key = bundles.join("\0");
  const context = contexts.get(key) ?? trusting([...bundles, process.env.NODE_EXTRA_CA_CERTS ?? ""]);
  contexts.set(key, context);
  return context;
}

/** A variable that is meant for another program may name a folder, or a file that this host lacks. */
function trusting(paths: string[]): SecureContext {
  const files = [...new Set(paths)].filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  return createSecureContext({ ca: [...rootCertificates, ...files.map((file) => readFileSync(file))] });
}

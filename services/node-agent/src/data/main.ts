import type { Host } from "@freshet/components/host";
import { UrlReader } from "@freshet/components/url-reader";
import type { DataPlane, DropDirectory } from "./data-plane.ts";
import { HostDataPlane } from "./host-data-plane.ts";

/** Clears the shared memory that an earlier start with the same work folder has left. */
export function createDataPlane(host: Host, directory: DropDirectory): DataPlane {
  const plane = new HostDataPlane(host, directory);
  host.shared(UrlReader).read = plane.readUrl.bind(plane);
  return plane;
}

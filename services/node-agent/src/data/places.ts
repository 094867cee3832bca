import { statSync } from "node:fs";
import { hasErrorCode } from "@freshet/input/problems";
import { Claims } from "./claims.ts";
import type { DataDrop } from "./data-plane.ts";
import { remove } from "./disk.ts";
import {
  filePlace,
  generatedPlace,
  instancePath,
  isInConstruct,
  type Naming,
  namedPlace,
  type Place,
} from "./naming.ts";
import type { Space } from "./space.ts";

export interface Placed extends Place {
  /** The path in the graph, where all instances of the node name the same one and each has its own beside it. */
  readonly sharedPath?: string;
  /** Noted here because listing the producers for each of them would take quadratic time. */
  readonly producers: number;
}

/** Decides once where each file and directory drop lives on this host, and knows which of them may be deleted. */
export class Places {
  private readonly placed = new Map<number, Placed>();
  /** Where drops outside constructs have completed. A later drop that names such a path updates it in place. */
  private readonly settled = new Set<string>();
  private readonly claims: Claims;

  constructor(private readonly space: Space) {
    this.claims = new Claims(space.privatePath("claims"));
  }

  /** `given` is a path that the producer passes through a port. It counts where the drop has none of its own. */
  of(drop: DataDrop, given = ""): Placed {
    let placed = this.placed.get(drop.index);
    if (!placed) {
      placed = this.decide(drop, given);
      this.placed.set(drop.index, placed);
      this.claims.use(drop.index, placed.path);
    }
    return placed;
  }

  /** What the graph's path comes to on this host, whoever holds the drop. */
  named(drop: DataDrop, given = "", isFolder: (path: string) => boolean = () => false): Place {
    const { filepath, dirname } = drop.node.values as { filepath?: string; dirname?: string };
    const naming = this.naming(drop);
    if (drop.node.store.kind === "file") {
      return filePlace({ filepath: filepath ?? given, folder: dirname ?? "" }, naming, isFolder);
    }
    return dirname || given ? namedPlace(dirname || given, naming) : generatedPlace(naming);
  }

  generated(drop: DataDrop): Place {
    return generatedPlace(this.naming(drop));
  }

  /** Whether the path is the drop's alone, so that it may be emptied and deleted. */
  claim(drop: DataDrop, { path, generated }: Place): boolean {
    return generated || this.claims.claim(drop.index, path);
  }

  async removeIfOwn(drop: number, { path, generated }: Pick<Place, "path" | "generated">): Promise<boolean> {
    if (!generated && !this.claims.owns(drop, path)) return false;
    await remove(path);
    if (!generated) this.claims.giveUp(path);
    return true;
  }

  /** The drop has completed at this path. */
  settle(drop: DataDrop, location: string): void {
    if (!this.of(drop).generated && !isInConstruct(drop.iid)) this.settled.add(location);
  }

  private decide(drop: DataDrop, given: string): Placed {
    // An input may well be a folder, such as a measurement set, and so may what an app has made of a File drop.
    const producers = drop.producers.length;
    const isOutput = producers > 0;
    const isDropsOwn = (path: string): boolean => this.settled.has(path) || this.claims.owns(drop.index, path);
    const place = this.named(drop, given, (path) => isOutput && kindAt(path) === "folder" && !isDropsOwn(path));
    const mayCollide = isOutput && drop.node.store.kind === "file" && !place.perInstance && isInConstruct(drop.iid);
    if (!mayCollide || this.settled.has(place.path) || kindAt(place.path) === "device") return { ...place, producers };
    return { ...place, path: instancePath(place.path, drop.iid), sharedPath: place.path, producers };
  }

  private naming(drop: DataDrop): Naming {
    return { session: this.space.session, sessionDir: this.space.dir, drop };
  }
}

function kindAt(path: string): "file" | "folder" | "device" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "device");
  } catch (error) {
    if (hasErrorCode(error, "ENOTDIR")) return undefined;
    throw error;
  }
}

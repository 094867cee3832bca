/** What the memory and shared-memory drops of all sessions may hold together. */
export class Budget {
  used = 0;
  /** Each frees one drop that is no longer needed, and says whether it had one. */
  readonly evictors = new Set<() => boolean>();

  constructor(readonly limit: number) {}

  /** Whether the bytes fit, after evicting if need be. If so, they count as used. */
  take(bytes: number): boolean {
    if (bytes > this.limit) return false;
    if (this.used + bytes > this.limit) {
      for (const evictOne of this.evictors) while (this.used + bytes > this.limit && evictOne());
      if (this.used + bytes > this.limit) return false;
    }
    this.used += bytes;
    return true;
  }

  giveBack(bytes: number): void {
    this.used -= bytes;
  }
}

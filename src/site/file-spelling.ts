import fs from 'node:fs';
import path from 'node:path';

/** Windows and macOS find `About.html` for `about.html`, which would hide a rename that breaks the URL on a server. */
export class FileSpelling {
  private readonly listings = new Map<string, Set<string>>();

  constructor(private readonly root: string) {}

  /** For a file that exists: whether it and its folders have just this case. */
  isExact(relative: string): boolean {
    const names = relative.split('/').filter(Boolean);
    return names.every((name, depth) => this.holds(path.join(this.root, ...names.slice(0, depth)), name.normalize()));
  }

  private holds(folder: string, name: string): boolean {
    if (this.listings.get(folder)?.has(name)) return true;
    try {
      const listing = new Set(fs.readdirSync(folder).map((entry) => entry.normalize()));
      this.listings.set(folder, listing);
      return listing.has(name);
    } catch {
      // A folder may give its files and refuse to list them.
      return true;
    }
  }
}

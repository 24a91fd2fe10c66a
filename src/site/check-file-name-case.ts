import fs from 'node:fs';
import path from 'node:path';

/** Windows and macOS find `About.html` for `about.html`, which would hide a rename that breaks the URL on a server. */
export class FileNameCase {
  private readonly listings = new Map<string, Set<string>>();

  constructor(private readonly root: string) {}

  /** Whether an existing file and its folders have exactly this upper and lower case on disk. */
  isExact(relativePath: string): boolean {
    const names = relativePath.split('/').filter(Boolean);
    return names.every((name, depth) =>
      this.folderContains(path.join(this.root, ...names.slice(0, depth)), name.normalize()),
    );
  }

  private folderContains(folder: string, name: string): boolean {
    if (this.listings.get(folder)?.has(name)) return true;
    try {
      const listing = new Set(fs.readdirSync(folder).map((entry) => entry.normalize()));
      this.listings.set(folder, listing);
      return listing.has(name);
    } catch {
      // A folder's permissions may allow reading its files but not listing them.
      return true;
    }
  }
}

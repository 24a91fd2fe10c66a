// Tells whether dist/ was built from the source as it is now. File times would miss a deleted file or a failed build.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const STAMP = `${root}dist/.source-hash`;
const BUILD_SETTINGS = ['tsconfig.json', 'package-lock.json', 'scripts/build.js'];

export function hashSource() {
  const sources = fs.readdirSync(`${root}src`, { recursive: true }).map((name) => `src/${name}`);
  const hash = createHash('sha256');
  for (const file of [...BUILD_SETTINGS, ...sources.sort()]) {
    if (fs.statSync(root + file, { throwIfNoEntry: false })?.isFile())
      hash.update(`${file}\0`).update(fs.readFileSync(root + file));
  }
  return hash.digest('hex');
}

export const stampBuild = (sourceHash) => fs.writeFileSync(STAMP, sourceHash);

export const isBuildFresh = () => fs.existsSync(STAMP) && fs.readFileSync(STAMP, 'utf8') === hashSource();

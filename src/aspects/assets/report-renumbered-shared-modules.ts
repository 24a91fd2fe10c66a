// A webpack chunk that numbers its modules anew is the same program, unless another chunk still uses an old number.

import { bothSides, type Pair, SIDES } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import { PAGE } from '../../compare/change-subject-types-and-labels.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import { decodeFile } from '../../subresources/decode-file-to-text.js';
import type { PresentFile } from './asset-list-format.js';
import type { PageAssets } from './collect-rename-evidence.js';
import { unlessTooDeep } from './diffs/catch-stack-overflow.js';
import { listModuleNumbers, tokenizeScript } from './diffs/tokenize-script.js';
import type { FileCache } from './file-analysis-cache.js';

const CHUNK = /\.push\(\s*\[\s*\[/;

function readChunk(file: PresentFile, cache: FileCache): string {
  const source = decodeFile(cache.load(file));
  return CHUNK.test(source) ? source : '';
}

/** For two scripts that are otherwise equal, so that their modules are sorted alike. */
function findRenumberings(files: Pair<PresentFile>, cache: FileCache): Pair<number>[] {
  return cache.renumberings.get(files.before.hash + files.after.hash, () => {
    const { before, after } = bothSides((side) =>
      (unlessTooDeep(() => tokenizeScript(readChunk(files[side], cache), false)) ?? [])
        .filter(({ isValue, isDeclaration }) => isValue && isDeclaration)
        .map(({ text }) => Number(text)),
    );
    return before.flatMap((old, index) => (old === after[index] ? [] : [{ before: old, after: after[index] }]));
  });
}

/** `links` name two files in which comparing found no edit. */
export function diffModuleNumbers(links: Pair<AssetLink>, assets: PageAssets, cache: FileCache): Edit[] {
  const getScripts = (pair: Partial<Pair<AssetLink>>): Pair<PresentFile> | undefined => {
    const { before, after } = bothSides((side) => assets.getFile(side, pair[side]));
    return before && after && /^(?:script|module)$/.test(pair.after?.role ?? '') ? { before, after } : undefined;
  };
  const files = getScripts(links);
  if (!files || files.before.hash === files.after.hash) return [];
  const uses = (file: PresentFile, number: number): boolean =>
    cache.moduleNumbers
      .get(file.hash, () => unlessTooDeep(() => listModuleNumbers(readChunk(file, cache))) ?? new Set())
      .has(number);
  const isKeptElsewhere = (number: number): boolean =>
    assets.pairs.some((pair) => {
      const other = pair.after?.name !== links.after.name && getScripts(pair);
      return other && SIDES.every((side) => uses(other[side], number));
    });
  return findRenumberings(files, cache)
    .filter(({ before, after }) => isKeptElsewhere(before) || isKeptElsewhere(after))
    .map((numbers) => ({
      kind: 'script',
      subject: PAGE,
      summary: 'A module has a new number, but not in another script that uses it',
      ...bothSides((side) => `module ${numbers[side]}`),
    }));
}

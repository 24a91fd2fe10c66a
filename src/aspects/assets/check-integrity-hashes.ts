import { LruCache } from '../../base/lru-cache.js';
import { type ContentStore, loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import type { ImportMap } from '../../subresources/import-map.js';
import type { UrlResolver } from '../../subresources/resolve-and-fetch-asset-urls.js';
import { fitsIntegrity } from '../../subresources/verify-integrity-hash.js';
import { type AssetList, allLinks, isPresent, type PresentFile } from './asset-list-format.js';

const MAX_CACHED_CHECKS = 4000;

/** Checks one side's files against the integrity metadata that its pages give. */
export class IntegrityChecker {
  private readonly results = new LruCache<boolean>(MAX_CACHED_CHECKS);

  constructor(
    private readonly resolver: UrlResolver,
    private readonly store: ContentStore,
  ) {}

  /** An import map's metadata holds for a module whose element has none. */
  findMisfits(list: AssetList, importMap: ImportMap): AssetList['misfits'] {
    const toName = (url: string): string | undefined => this.resolver.nameOf({ role: 'module', url }, new URL(url));
    const mapped = new Map(Array.from(importMap.integrity, ([url, metadata]) => [toName(url), [metadata]]));
    const attributes = new Map(list.links.map(({ name, integrity }) => [name, integrity]));
    const misfits = (mapped.size > 0 ? allLinks(list) : list.links).flatMap(({ name, role, isGuess }) => {
      const file = list.files[name];
      const required = attributes.get(name) ?? (role === 'script' && !isGuess ? undefined : mapped.get(name));
      const misfit = isPresent(file) && required?.find((metadata) => !this.fits(file, metadata));
      return misfit ? [[name, misfit]] : [];
    });
    return misfits.length > 0 ? Object.fromEntries(misfits) : undefined;
  }

  private fits(file: PresentFile, metadata: string): boolean {
    return this.results.get(`${file.hash} ${metadata}`, () =>
      fitsIntegrity(loadContent(this.store, file).body, metadata),
    );
  }
}

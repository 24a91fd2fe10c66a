// Turns the URLs that a page or a file writes into links, each from the base that a browser would use.

import { detectStateChange } from '../../crawl/detect-state-changing-links.js';
import { isStateChangingDataUrl, isStateChangingFileUrl } from '../../crawl/detect-state-changing-requests.js';
import type { AssetLink, AssetReference } from '../../subresources/asset-reference-types.js';
import type { ImportMap } from '../../subresources/import-map.js';
import type { UrlResolver } from '../../subresources/resolve-and-fetch-asset-urls.js';

/** Where a script runs: in a page, or in a worker. */
export interface Realm {
  /** The base of `fetch` and `new Worker`. */
  url: URL;
  importMap: ImportMap;
  isWorker?: true;
}

/** A URL guessed from a string may be a state-changing route, such as `/posts/7/delete.js`. */
function mayAct({ role, name, isGuess }: AssetLink): boolean {
  if (isStateChangingFileUrl(name)) return true;
  if (!isGuess) return role === 'data' && isStateChangingDataUrl(name);
  const action = detectStateChange(name.replace(/^([^?]*)\.\w+(?=\?|$)/, '$1'));
  return !!action && (action.isCertain || role === 'data');
}

/** Whether the reference leads to another file on a page in another folder. */
export const isRelativeToPage = ({ base, url }: AssetReference): boolean =>
  base === 'global' && !/^(?:\/|\w+:)/.test(url);

function toName(reference: AssetReference, from: URL, realm: Realm, resolver: UrlResolver): string | undefined {
  const { role, url, base } = reference;
  if (!base) return resolver.nameOf(reference, from);
  if (base === 'import') return resolver.nameOf({ role, url: realm.importMap.resolve(url, from) ?? '' }, from);
  // Only a worker can call `importScripts`, so a script that does is one, even if nothing was seen to start it.
  const usesRealm = base === 'global' || (base === 'worker' && realm.isWorker);
  return resolver.nameOf({ role, url }, usesRealm ? realm.url : from);
}

/** Merges two references to one file. A preload may call a module a script, and a certain reference beats a guess. */
function mergeLinks(known: AssetLink, link: AssetLink): AssetLink {
  const isBetter = link.isGuess ? known.isGuess && link.isWorker : known.isGuess || link.role === 'module';
  const { isRevised, ...merged } = isBetter ? link : known;
  const integrity = [...new Set([known, link].flatMap((each) => each.integrity ?? []))];
  return {
    ...merged,
    ...(known.isRevised && link.isRevised && { isRevised }),
    ...((known.isWorker || link.isWorker) && { isWorker: true }),
    ...(integrity.length > 0 && { integrity }),
    unmapped: known.unmapped ?? link.unmapped,
  };
}

/** `from` is the URL of the file, or the base of the page, that holds the references. */
export function resolveLinks(
  references: AssetReference[],
  from: URL,
  realm: Realm,
  resolver: UrlResolver,
): AssetLink[] {
  const links = new Map<string, AssetLink>();
  const certainUrls = references.filter(({ isGuess, isRevised }) => !isGuess && !isRevised).map(({ url }) => url);
  for (const reference of references) {
    const { role, url, base, isGuess, isWorker, integrity } = reference;
    const repeatsCertainUrl =
      isGuess && !base && !url.startsWith('/') && certainUrls.some((other) => `/${other}`.endsWith(`/${url}`));
    const name = repeatsCertainUrl ? undefined : toName(reference, from, realm, resolver);
    if (!name) continue;
    const unmapped = base === 'import' && !reference.isRevised ? resolver.nameOf({ role, url }, from) : name;
    const link: AssetLink = {
      role,
      name,
      ...(isGuess && { isGuess }),
      ...((reference.isRevised || unmapped !== name) && { isRevised: true }),
      ...(unmapped !== name && { unmapped }),
      ...((isWorker || (base === 'worker' && !realm.isWorker)) && { isWorker: true }),
      ...(integrity && { integrity: [integrity] }),
    };
    const known = links.get(name);
    links.set(name, known ? mergeLinks(known, link) : link);
  }
  return Array.from(links.values(), (link) => (resolver.isServed && mayAct(link) ? { ...link, mayAct: true } : link));
}

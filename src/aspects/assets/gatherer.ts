import { contentHash } from '../../base/hash.js';
import { LIMITS } from '../../base/input-limits.js';
import { once } from '../../base/lazy-load.js';
import { LruCache } from '../../base/lru-cache.js';
import { formatCount, listSome, plural } from '../../base/text-helpers.js';
import { detectStateChange, withoutTokens } from '../../crawl/state-changing-links.js';
import { isStateChangingFileUrl } from '../../crawl/state-changing-requests.js';
import { detectContentKind, parseMimeType } from '../../site/decode-body.js';
import { type Content, type Failure, isFailure, type Page } from '../../site/fetched-page.js';
import { findRecord, putRecord } from '../../snapshot/stored-records.js';
import { type AssetAllowlist, findExclusionReason } from '../../subresources/allowlist.js';
import { decodeFile } from '../../subresources/decode-file.js';
import { findCssReferences } from '../../subresources/find-in-css.js';
import { findSvgReferences } from '../../subresources/find-in-html.js';
import { findManifestReferences, findScriptReferences } from '../../subresources/find-in-script.js';
import type { AssetLink, AssetReference, AssetRole } from '../../subresources/reference.js';
import { type FolderMatch, UrlResolver } from '../../subresources/url-resolver.js';
import type { GatherContext, Gatherer } from '../aspect.js';
import { toStoredResponse } from '../responses/stored-response.js';
import {
  ASSET_LIST,
  type AssetList,
  allLinks,
  filterByAllowlist,
  isPresent,
  type LoadedFile,
  type PresentFile,
} from './asset-list.js';
import { FolderListing } from './chunks-in-folder.js';
import { isHtmlPage, missingOrFailure } from './missing-files.js';
import { scanPageReferences } from './scan-page.js';

type FetchedFile = Omit<PresentFile, 'links'> & { redirect?: string };

const FINDERS: Partial<Record<AssetRole, (text: string) => AssetReference[]>> = {
  stylesheet: findCssReferences,
  script: findScriptReferences,
  module: findScriptReferences,
  data: findManifestReferences,
};

const MAX_CACHED_LISTS = 2000;

const isSvg = (name: string, type: string): boolean =>
  parseMimeType(type) === 'image/svg+xml' || /^[^?]*\.svg(?:\?|$)/i.test(name);

/** A URL guessed from a string may be a state-changing route, such as `/posts/7/delete.js`. */
function mayAct({ role, name, isGuess }: AssetLink): boolean {
  if (!isGuess) return isStateChangingFileUrl(name);
  const action = detectStateChange(name.replace(/^([^?]*)\.\w+(?=\?|$)/, '$1'));
  return !!action && (action.isCertain || role === 'data');
}

/** Fetches and stores all that one side's pages load, each file once. */
export class AssetGatherer implements Gatherer {
  private readonly resolver: UrlResolver;
  private readonly fetched = new Map<string, Promise<FetchedFile | Failure>>();
  /** The files that may name others, by role and name. */
  private readonly scanned = new Map<string, Promise<LoadedFile | Failure>>();
  /** By the hash of a page's own links, which most pages share with others. */
  private readonly gathered = new LruCache<Promise<string | Failure>>(MAX_CACHED_LISTS);
  private readonly sufficient = new LruCache<boolean>(MAX_CACHED_LISTS);
  /** The missing files that pages certainly load, each with the status that came instead. */
  private readonly missing = new Set<string>();

  constructor(
    private readonly context: GatherContext,
    private readonly allowlist: AssetAllowlist,
  ) {
    this.resolver = new UrlResolver(context);
  }

  /** Set only if both sides are folders: a chunk that is found on one side alone could not be compared. */
  private readonly listing = once(() => {
    const { config, site } = this.context;
    return (
      Object.values(config.sites).every(({ address }) => address.kind === 'folder') &&
      new FolderListing(site.address.base)
    );
  });

  gather(path: string, page: Content): Promise<string | Failure> {
    const pageLinks = detectContentKind(page) === 'html' ? this.scanPage(path, page) : { links: [] };
    return this.gathered.get(contentHash(JSON.stringify(pageLinks)), () => this.fetchLinkedFiles(pageLinks));
  }

  isEnough(hash: string): boolean {
    return this.sufficient.get(hash, () => {
      const stored = findRecord(this.context.store, ASSET_LIST, hash);
      if (!stored) return false;
      const loads = filterByAllowlist(stored, this.allowlist, true);
      return allLinks(loads).every(
        ({ name, mayAct }) => loads.files[name] || mayAct || findExclusionReason(name, this.allowlist),
      );
    });
  }

  gaps(): string[] {
    const { missing, context } = this;
    const files = `${plural(missing.size, 'file')} that the pages of ${context.site.address.base} load`;
    return missing.size > 0 ? [`Stored as missing: ${files}: ${listSome([...missing].sort())}.`] : [];
  }

  private scanPage(path: string, page: Content): Omit<AssetList, 'files'> {
    const { base, references, scripts } = scanPageReferences(page);
    const url = this.resolver.urlOfPage(path, page);
    const links = this.resolveLinks(references, base && URL.canParse(base, url.href) ? new URL(base, url) : url);
    const listing = this.listing();
    if (!listing) return { links };
    const tokens = listing.findTokens(scripts);
    const belongsToPage = (token: string): boolean =>
      links.some(({ name }) => name.includes(token)) || !listing.tokensOfPages().has(token);
    const chunks = tokens.filter((token) => listing.findLinks(token, links).length > 0 && belongsToPage(token));
    return {
      links: [...links, ...chunks.flatMap((token) => listing.findLinks(token, links))],
      listed: [...listing.buildIds, ...tokens],
    };
  }

  private resolveLinks(references: AssetReference[], from: URL): AssetLink[] {
    const links = new Map<string, AssetLink>();
    const certainUrls = references.filter(({ isGuess }) => !isGuess).map(({ url }) => url);
    for (const reference of references) {
      const { role, url, isGuess } = reference;
      const name =
        isGuess && !url.startsWith('/') && certainUrls.some((other) => `/${other}`.endsWith(`/${url}`))
          ? undefined
          : this.resolver.nameOf(reference, from);
      // A preload may call a module a script.
      if (name && (!links.has(name) || (links.get(name)?.isGuess && !isGuess) || (role === 'module' && !isGuess)))
        links.set(name, { role, name, ...(isGuess && { isGuess }) });
    }
    const isServed = this.context.site.address.kind === 'url';
    return Array.from(links.values(), (link) => (isServed && mayAct(link) ? { ...link, mayAct: true } : link));
  }

  private async fetchLinkedFiles(pageLinks: Omit<AssetList, 'files'>): Promise<string | Failure> {
    const files: AssetList['files'] = {};
    const seen = new Set<string>();
    for (let links = pageLinks.links; links.length > 0; ) {
      const fresh = links.filter(
        ({ name, mayAct }) =>
          !mayAct && !seen.has(name) && seen.add(name) && !findExclusionReason(name, this.allowlist),
      );
      if (seen.size > LIMITS.filesPerPage)
        return {
          failure: `the page loads more than ${formatCount(LIMITS.filesPerPage)} files; settings.asset_exclude can leave some out`,
        };
      const found = await Promise.all(fresh.map((link) => this.loadFile(link)));
      links = [];
      for (const [index, file] of found.entries()) {
        // The file's status is left out, or a 404 would make the page itself seem missing.
        if ('failure' in file)
          return {
            failure: `a file that it loads cannot be read: ${file.failure}; settings.asset_exclude can leave it out`,
          };
        const { name, isGuess } = fresh[index];
        files[name] = file;
        if (isPresent(file)) links.push(...(file.links ?? []));
        else if (!isGuess)
          this.missing.add(`${withoutTokens(name)} (${file.missing === 200 ? 'an HTML page' : file.missing})`);
      }
    }
    return putRecord(this.context.store, ASSET_LIST, { ...pageLinks, files });
  }

  private async loadFile(link: AssetLink): Promise<LoadedFile | Failure> {
    const { name, role } = link;
    const record = await getOrCreate(this.fetched, name, async () =>
      this.storeFile(name, await this.resolver.read(name)),
    );
    if (isFailure(record)) return missingOrFailure(record, link);
    const { redirect, ...file } = record;
    const find = FINDERS[role] ?? (role === 'image' && isSvg(name, file.type) && findSvgReferences);
    if (!find) return file;
    return getOrCreate(this.scanned, `${role} ${name}`, async () => {
      const content = this.context.store.load(record);
      if (isFailure(content)) return content;
      const text = decodeFile(content);
      const links = this.resolveLinks(find(text), redirect ? new URL(redirect) : this.resolver.urlOf(name));
      const listing = (role === 'script' || role === 'module') && this.listing();
      const chunks = listing ? listing.findTokens(text).flatMap((token) => listing.findLinks(token, links)) : [];
      return { ...file, ...(links.length + chunks.length > 0 && { links: [...links, ...chunks] }) };
    });
  }

  private storeFile(name: string, file: Page & FolderMatch): FetchedFile | Failure {
    if (isFailure(file)) return file;
    if (isHtmlPage(file)) return { failure: 'an HTML page', status: 200, redirect: file.redirect };
    this.context.store.put(file);
    const { headers } = this.context.config.comparison;
    const answer =
      headers &&
      file.exchange &&
      toStoredResponse(file.exchange, this.resolver.urlOf('/'), headers.add, this.resolver.urlOf(name));
    return { hash: file.hash, type: file.type, redirect: file.redirect, dropped: file.dropped, answer };
  }
}

function getOrCreate<T>(known: Map<string, T>, key: string, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}

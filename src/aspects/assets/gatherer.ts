import { contentHash } from '../../base/hash.js';
import { LIMITS } from '../../base/input-limits.js';
import { once } from '../../base/lazy-load.js';
import { LruCache } from '../../base/lru-cache.js';
import { formatCount, listSome, plural } from '../../base/text-helpers.js';
import { withoutTokens } from '../../crawl/detect-state-changing-links.js';
import { detectContentKind, isHtmlPage, parseMimeType } from '../../site/decode-body.js';
import { type Content, type Failure, isFailure, type Page } from '../../site/page-and-failure-types.js';
import { findRecord, putRecord } from '../../snapshot/save-and-load-aspect-records.js';
import type { AssetLink, AssetReference, AssetRole } from '../../subresources/asset-reference-types.js';
import { decodeFile } from '../../subresources/decode-file-to-text.js';
import { findCssReferences } from '../../subresources/find-urls-in-css.js';
import { findHtmlReferences, findSvgReferences, type PageReferences } from '../../subresources/find-urls-in-html.js';
import { findManifestReferences, findScriptReferences } from '../../subresources/find-urls-in-script.js';
import { type AssetAllowlist, findExclusionReason } from '../../subresources/host-allowlist-and-excludes.js';
import { ImportMap } from '../../subresources/import-map.js';
import { type FolderMatch, UrlResolver } from '../../subresources/resolve-and-fetch-asset-urls.js';
import type { GatherContext, Gatherer } from '../aspect.js';
import { toStoredResponse } from '../responses/status-redirects-headers-format.js';
import {
  ASSET_LIST,
  type AssetList,
  allLinks,
  filterByAllowlist,
  isPresent,
  LIST_REVISION,
  type LoadedFile,
  type MissingFile,
  type PresentFile,
} from './asset-list-format.js';
import { TargetChecker } from './check-feed-form-media-urls.js';
import { IntegrityChecker } from './check-integrity-hashes.js';
import { missingOrFailure } from './classify-failed-response.js';
import { FolderListing } from './find-lazy-chunks-in-folder.js';
import { isRelativeToPage, type Realm, resolveLinks } from './resolve-asset-urls.js';
import { scanPageReferences } from './scan-page-for-asset-urls.js';

type FetchedFile = Omit<PresentFile, 'links'> & { redirect?: string };

/** A file with the references that it holds, which may lead to other files on each page. */
interface ScannedFile {
  file: PresentFile;
  url: URL;
  references: AssetReference[];
  /** The strings that name a chunk in the folder. */
  tokens: string[];
  /**
   * Caches the file's resolved URLs. They depend on the page or worker that runs the file, which `realmKey` identifies.
   */
  resolved?: { realmKey: string; links: AssetLink[] };
}

/** What a page itself names. */
type PageLinks = Pick<AssetList, 'links' | 'listed' | 'targets'>;

interface Step {
  link: AssetLink;
  realm: Realm;
}

interface GatheredList {
  hash: string | Failure;
  /** Set if a script's URLs are relative to the page, so that the list holds only for pages in this folder. */
  folder?: string;
}

const FINDERS: Partial<Record<AssetRole, (text: string) => AssetReference[]>> = {
  stylesheet: findCssReferences,
  script: findScriptReferences,
  module: findScriptReferences,
  data: findManifestReferences,
};

const MAX_CACHED_LISTS = 2000;

/** For both sides, as most of their scripts are the same and parsing one is slow. */
const referencesByContent = new LruCache<AssetReference[]>(MAX_CACHED_LISTS);

const isSvg = (name: string, type: string): boolean =>
  parseMimeType(type) === 'image/svg+xml' || /^[^?]*\.svg(?:\?|$)/i.test(name);

/** Fetches and stores all that one side's pages load, each file once. */
export class AssetGatherer implements Gatherer {
  private readonly resolver: UrlResolver;
  private readonly checker: TargetChecker;
  private readonly fetched = new Map<string, Promise<FetchedFile | Failure>>();
  /** The files that may name others, by role and name. */
  private readonly scanned = new Map<string, ScannedFile | Failure>();
  private readonly integrity: IntegrityChecker;
  /** By the hash of a page's own links, which most pages share with others. */
  private readonly gathered = new LruCache<Promise<GatheredList>>(MAX_CACHED_LISTS);
  private readonly sufficient = new LruCache<boolean>(MAX_CACHED_LISTS);
  /** The missing files that pages certainly load, each with the status that came instead. */
  private readonly missing = new Set<string>();

  constructor(
    private readonly context: GatherContext,
    private readonly allowlist: AssetAllowlist,
  ) {
    this.resolver = new UrlResolver(context);
    this.checker = new TargetChecker(this.resolver, allowlist);
    this.integrity = new IntegrityChecker(this.resolver, context.store);
  }

  /** Set only if both sides are folders: a chunk that is found on one side alone could not be compared. */
  private readonly listing = once(() => {
    const { config, site } = this.context;
    return (
      Object.values(config.sites).every(({ address }) => address.kind === 'folder') &&
      new FolderListing(site.address.base)
    );
  });

  async gather(path: string, page: Content): Promise<string | Failure> {
    const found = detectContentKind(page) === 'html' ? scanPageReferences(page) : findHtmlReferences('');
    const url = this.resolver.urlOfPage(path, page);
    const base = found.base && URL.canParse(found.base, url.href) ? new URL(found.base, url) : url;
    const realm = { url: base, importMap: new ImportMap(found.importMaps, base) };
    const pageLinks = this.findPageLinks(found, realm);
    const key = contentHash(JSON.stringify(pageLinks) + realm.importMap.key);
    const fetchList = (): Promise<GatheredList> => this.fetchList(pageLinks, realm);
    const { hash, folder } = await this.gathered.get(key, fetchList);
    if (!folder || folder === toFolder(base)) return hash;
    return (await this.gathered.get(key + toFolder(base), fetchList)).hash;
  }

  isEnough(hash: string): boolean {
    return this.sufficient.get(hash, () => {
      const stored = findRecord(this.context.store, ASSET_LIST, hash);
      if (!stored) return false;
      const loads = filterByAllowlist(stored, this.allowlist, true);
      const hasFile = ({ name, mayAct }: AssetLink): boolean =>
        !!(loads.files[name] || mayAct || findExclusionReason(name, this.allowlist));
      return allLinks(loads).every(hasFile) && (loads.targets ?? []).every(({ answer, mayAct }) => answer || mayAct);
    });
  }

  gaps(): string[] {
    const { missing, context } = this;
    const files = `${plural(missing.size, 'file')} that the pages of ${context.site.address.base} load`;
    return missing.size > 0 ? [`Stored as missing: ${files}: ${listSome([...missing].sort())}.`] : [];
  }

  private findPageLinks(found: PageReferences, realm: Realm): PageLinks {
    const { references, scripts } = found;
    const { images, targets } = this.checker.nameTargets(found, realm.url);
    const loaded = resolveLinks(references, realm.url, realm, this.resolver);
    const links = [...loaded, ...images.filter((image) => !loaded.some(({ name }) => name === image.name))];
    const own = { links, ...(targets.length > 0 && { targets }) };
    const listing = this.listing();
    if (!listing) return own;
    const tokens = listing.findTokens(scripts);
    const belongsToPage = (token: string): boolean =>
      links.some(({ name }) => name.includes(token)) || !listing.tokensOfPages().has(token);
    const chunks = tokens.filter((token) => listing.findLinks(token, links).length > 0 && belongsToPage(token));
    return {
      ...own,
      links: [...links, ...chunks.flatMap((token) => listing.findLinks(token, links))],
      listed: [...listing.buildIds, ...tokens],
    };
  }

  private async fetchList(pageLinks: PageLinks, pageRealm: Realm): Promise<GatheredList> {
    const files: AssetList['files'] = {};
    const seen = new Set<string>();
    let folder: string | undefined;
    const isFresh = ({ link: { name, mayAct, isWorker }, realm }: Step): boolean => {
      // One script may run in the page and in a worker, with another base in each.
      const key = `${name} ${isWorker ? 'worker' : realm.isWorker && realm.url}`;
      return !mayAct && !seen.has(key) && !!seen.add(key) && !findExclusionReason(name, this.allowlist);
    };
    for (let steps = pageLinks.links.map((link) => ({ link, realm: pageRealm })); steps.length > 0; ) {
      const fresh = steps.filter(isFresh);
      if (seen.size > LIMITS.filesPerPage) {
        const failure = `the page loads more than ${formatCount(LIMITS.filesPerPage)} files; settings.asset_exclude can leave some out`;
        return { hash: { failure }, folder };
      }
      const found = await Promise.all(fresh.map(({ link }) => this.loadFile(link)));
      steps = [];
      for (const [index, loaded] of found.entries()) {
        const { link, realm: outerRealm } = fresh[index];
        // The file's status is left out, or a 404 would make the page itself seem missing.
        if ('failure' in loaded) {
          const failure = `a file that it loads cannot be read: ${loaded.failure}; settings.asset_exclude can leave it out`;
          return { hash: { failure }, folder };
        }
        if ('missing' in loaded) {
          files[link.name] = loaded;
          const state = loaded.missing === 200 ? 'an HTML page' : loaded.missing;
          if (!link.isGuess) this.missing.add(`${withoutTokens(link.name)} (${state})`);
          continue;
        }
        const realm = link.isWorker ? createWorkerRealm(loaded.url) : outerRealm;
        if (!realm.isWorker && loaded.references.some(isRelativeToPage)) folder = toFolder(realm.url);
        const links = this.findFileLinks(loaded, realm);
        files[link.name] = addLinks(files[link.name] ?? loaded.file, links);
        for (const next of links) steps.push({ link: next, realm });
      }
    }
    const list: AssetList = { revision: LIST_REVISION, ...pageLinks, files };
    if (pageLinks.targets) list.targets = await this.checker.check(pageLinks.targets);
    list.misfits = this.integrity.findMisfits(list, pageRealm.importMap);
    return { hash: putRecord(this.context.store, ASSET_LIST, list), folder };
  }

  private async loadFile(link: AssetLink): Promise<ScannedFile | MissingFile | Failure> {
    const { name, role } = link;
    const record = await getOrCreate(this.fetched, name, async () =>
      this.storeFile(name, await this.resolver.read(name)),
    );
    if (isFailure(record)) return missingOrFailure(record, link);
    return getOrCreate(this.scanned, `${role} ${name}`, () => {
      const { redirect, ...file } = record;
      const url = redirect ? new URL(redirect) : this.resolver.urlOf(name);
      const find = FINDERS[role] ?? (role === 'image' && isSvg(name, file.type) && findSvgReferences);
      if (!find) return { file, url, references: [], tokens: [] };
      const content = this.context.store.load(record);
      if (isFailure(content)) return content;
      const text = decodeFile(content);
      const listing = (role === 'script' || role === 'module') && this.listing();
      // Cloned, because a slice would keep the whole file's text in memory.
      const references = referencesByContent.get(`${role} ${file.hash} ${file.type}`, () =>
        structuredClone(find(text)),
      );
      return { file, url, references, tokens: listing ? structuredClone(listing.findTokens(text)) : [] };
    });
  }

  private findFileLinks(scanned: ScannedFile, realm: Realm): AssetLink[] {
    const { url, references, tokens } = scanned;
    const realmKey = `${realm.isWorker} ${realm.importMap.key} ${realm.isWorker || references.some(isRelativeToPage) ? realm.url : ''}`;
    if (scanned.resolved?.realmKey !== realmKey) {
      const links = resolveLinks(references, url, realm, this.resolver);
      const listing = this.listing();
      const chunks = listing ? tokens.flatMap((token) => listing.findLinks(token, links)) : [];
      scanned.resolved = { realmKey, links: [...links, ...chunks] };
    }
    return scanned.resolved.links;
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

const toFolder = (url: URL): string => url.origin + url.pathname.replace(/[^/]*$/, '');

/** A page's import map does not reach into a worker. */
const createWorkerRealm = (url: URL): Realm => ({ url, importMap: new ImportMap([], url), isWorker: true });

function addLinks(file: LoadedFile, links: AssetLink[]): LoadedFile {
  if (!isPresent(file) || links.length === 0) return file;
  const known = file.links ?? [];
  return { ...file, links: [...known, ...links.filter((link) => !known.some(({ name }) => name === link.name))] };
}

function getOrCreate<T>(known: Map<string, T>, key: string, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}

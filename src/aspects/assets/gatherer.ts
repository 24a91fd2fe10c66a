import { contentHash } from '../../base/hash.js';
import { LIMITS } from '../../base/limits.js';
import { once } from '../../base/on-demand.js';
import { Recent } from '../../base/recent.js';
import { formatCount, listSome, plural } from '../../base/text.js';
import { actionOf, actsAsFile, withoutTokens } from '../../crawl/state-changing-links.js';
import { kindOf, mimeOf } from '../../site/decode.js';
import { type Content, type Failure, isFailure, type Page } from '../../site/page.js';
import { findRecord, putRecord } from '../../snapshot/stored-records.js';
import { type AssetReach, whyUnread } from '../../subresources/allowlist.js';
import { textOfFile } from '../../subresources/decode-file.js';
import { referencesInStyle } from '../../subresources/find-in-css.js';
import { referencesInImage } from '../../subresources/find-in-html.js';
import { referencesInManifest, referencesInScript } from '../../subresources/find-in-script.js';
import type { Link, Reference, Role } from '../../subresources/reference.js';
import { type Found, Home } from '../../subresources/url-resolver.js';
import type { Gatherer, Gathering } from '../aspect.js';
import { answerOf } from '../responses/http-answer.js';
import {
  allLinks,
  isPresent,
  LOADS,
  type LoadedFile,
  type Loads,
  type PresentFile,
  withinReach,
} from './asset-list.js';
import { FolderListing } from './chunks-in-folder.js';
import { isHtmlPage, missingOrFailure } from './missing-files.js';
import { referencesOf } from './scan-page.js';

type Fetched = Omit<PresentFile, 'links'> & { redirect?: string };

const FINDERS: Partial<Record<Role, (text: string) => Reference[]>> = {
  stylesheet: referencesInStyle,
  script: referencesInScript,
  module: referencesInScript,
  data: referencesInManifest,
};

const LISTS_REMEMBERED = 2000;

const isSvg = (name: string, type: string): boolean =>
  mimeOf(type) === 'image/svg+xml' || /^[^?]*\.svg(?:\?|$)/i.test(name);

/** A file that only a string names may be a route that acts, as `/posts/7/delete.js` is. */
function mayAct({ role, name, isGuess }: Link): boolean {
  if (!isGuess) return actsAsFile(name);
  const action = actionOf(name.replace(/^([^?]*)\.\w+(?=\?|$)/, '$1'));
  return !!action && (action.isCertain || role === 'data');
}

/** Follows what one side's pages load. It fetches no file twice. */
export class AssetGatherer implements Gatherer {
  private readonly home: Home;
  private readonly fetched = new Map<string, Promise<Fetched | Failure>>();
  /** The files that may name others, by role and name. */
  private readonly scanned = new Map<string, Promise<LoadedFile | Failure>>();
  /** By the hash of a page's own links, which most pages share with others. */
  private readonly gathered = new Recent<Promise<string | Failure>>(LISTS_REMEMBERED);
  private readonly sufficient = new Recent<boolean>(LISTS_REMEMBERED);
  /** Each file that is surely loaded and was not given, with what came in its place. */
  private readonly missing = new Set<string>();

  constructor(
    private readonly gathering: Gathering,
    private readonly reach: AssetReach,
  ) {
    this.home = new Home(gathering);
  }

  /** Only a folder can be listed, and a chunk that one side alone is asked for could not be compared. */
  private readonly listing = once(() => {
    const { config, site } = this.gathering;
    return (
      Object.values(config.sites).every(({ address }) => address.kind === 'folder') &&
      new FolderListing(site.address.base)
    );
  });

  gather(path: string, page: Content): Promise<string | Failure> {
    const own = kindOf(page) === 'html' ? this.ofPage(path, page) : { links: [] };
    return this.gathered.get(contentHash(JSON.stringify(own)), () => this.follow(own));
  }

  isEnough(hash: string): boolean {
    return this.sufficient.get(hash, () => {
      const stored = findRecord(this.gathering.store, LOADS, hash);
      if (!stored) return false;
      const loads = withinReach(stored, this.reach, true);
      return allLinks(loads).every(({ name, mayAct }) => loads.files[name] || mayAct || whyUnread(name, this.reach));
    });
  }

  gaps(): string[] {
    const { missing, gathering } = this;
    const files = `${plural(missing.size, 'file')} that the pages of ${gathering.site.address.base} load`;
    return missing.size > 0 ? [`Stored as missing: ${files}: ${listSome([...missing].sort())}.`] : [];
  }

  private ofPage(path: string, page: Content): Omit<Loads, 'files'> {
    const { base, references, scripts } = referencesOf(page);
    const url = this.home.urlOfPage(path, page);
    const links = this.linksOf(references, base && URL.canParse(base, url.href) ? new URL(base, url) : url);
    const listing = this.listing();
    if (!listing) return { links };
    const tokens = listing.tokensIn(scripts);
    const isOwn = (token: string): boolean =>
      links.some(({ name }) => name.includes(token)) || !listing.tokensOfPages().has(token);
    const chunks = tokens.filter((token) => listing.linksFor(token, links).length > 0 && isOwn(token));
    return {
      links: [...links, ...chunks.flatMap((token) => listing.linksFor(token, links))],
      listed: [...listing.buildIds, ...tokens],
    };
  }

  private linksOf(references: Reference[], from: URL): Link[] {
    const links = new Map<string, Link>();
    const sure = references.filter(({ isGuess }) => !isGuess).map(({ url }) => url);
    for (const reference of references) {
      const { role, url, isGuess } = reference;
      const name =
        isGuess && !url.startsWith('/') && sure.some((other) => `/${other}`.endsWith(`/${url}`))
          ? undefined
          : this.home.nameOf(reference, from);
      // A preload may call a module a script.
      if (name && (!links.has(name) || (links.get(name)?.isGuess && !isGuess) || (role === 'module' && !isGuess)))
        links.set(name, { role, name, ...(isGuess && { isGuess }) });
    }
    const isServed = this.gathering.site.address.kind === 'url';
    return Array.from(links.values(), (link) => (isServed && mayAct(link) ? { ...link, mayAct: true } : link));
  }

  private async follow(own: Omit<Loads, 'files'>): Promise<string | Failure> {
    const files: Loads['files'] = {};
    const seen = new Set<string>();
    for (let links = own.links; links.length > 0; ) {
      const fresh = links.filter(
        ({ name, mayAct }) => !mayAct && !seen.has(name) && seen.add(name) && !whyUnread(name, this.reach),
      );
      if (seen.size > LIMITS.filesPerPage)
        return {
          failure: `the page loads more than ${formatCount(LIMITS.filesPerPage)} files; settings.asset_exclude can leave some out`,
        };
      const found = await Promise.all(fresh.map((link) => this.fileOf(link)));
      links = [];
      for (const [index, file] of found.entries()) {
        // Without its status, which would make the page pass for a missing one.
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
    return putRecord(this.gathering.store, LOADS, { ...own, files });
  }

  private async fileOf(link: Link): Promise<LoadedFile | Failure> {
    const { name, role } = link;
    const record = await remembered(this.fetched, name, async () => this.kept(name, await this.home.read(name)));
    if (isFailure(record)) return missingOrFailure(record, link);
    const { redirect, ...file } = record;
    const find = FINDERS[role] ?? (role === 'image' && isSvg(name, file.type) && referencesInImage);
    if (!find) return file;
    return remembered(this.scanned, `${role} ${name}`, async () => {
      const content = this.gathering.store.load(record);
      if (isFailure(content)) return content;
      const text = textOfFile(content);
      const links = this.linksOf(find(text), redirect ? new URL(redirect) : this.home.urlOf(name));
      const listing = (role === 'script' || role === 'module') && this.listing();
      const chunks = listing ? listing.tokensIn(text).flatMap((token) => listing.linksFor(token, links)) : [];
      return { ...file, ...(links.length + chunks.length > 0 && { links: [...links, ...chunks] }) };
    });
  }

  private kept(name: string, file: Page & Found): Fetched | Failure {
    if (isFailure(file)) return file;
    if (isHtmlPage(file)) return { failure: 'an HTML page', status: 200, redirect: file.redirect };
    this.gathering.store.put(file);
    const { headers } = this.gathering.config.comparison;
    const answer =
      headers && file.exchange && answerOf(file.exchange, this.home.urlOf('/'), headers.add, this.home.urlOf(name));
    return { hash: file.hash, type: file.type, redirect: file.redirect, dropped: file.dropped, answer };
  }
}

function remembered<T>(known: Map<string, T>, key: string, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}

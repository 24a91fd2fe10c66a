import { PageError } from '../base/errors.js';
import { readGaps } from '../browser/steps/read-gaps.js';
import type { Tab } from '../browser/tab.js';
import type { PageRequest, Visit } from '../browser/visit.js';
import { actionOf, actsAsFile, withoutTokens } from '../crawl/state-changing-links.js';
import { kindOf } from '../site/decode.js';
import { type Content, isFailure, isUncertain, recordOf } from '../site/page.js';
import type { ReadUrl, ScriptHeaders, Site } from '../site/site.js';
import { FOLDER_URL, urlOf } from '../site/urls.js';
import { type AssetReach, isForeign, whyUnread } from '../subresources/allowlist.js';
import { Home, nameOf } from '../subresources/url-resolver.js';
import { policyOf } from './content-security-policy.js';
import type { Recording } from './recording.js';
import { refusal, replyWith } from './replay-responses.js';

/** What any host may give, as it only changes how the page looks. */
const PASSIVE = /^(?:stylesheet|font|image)$/;
/** It is not drawn, or it would never end. */
const NEVER_LOADED = /^(?:ping|media|eventsource|websocket|navigation|manifest|cspreport|prefetch)$/;
/** Some servers take such a header for the request's method. */
const OTHER_METHOD = /^x-(?:http-)?method(?:-override)?$/;

export interface Source {
  /** It remembers the files that it has read. */
  site: Site;
  /** For data, which may be new each time. */
  freshSite: Site;
  readElsewhere: ReadUrl;
  reach: AssetReach;
}

/** Fetches what one page asks for, by our own means, and notes it. */
export class Recorder {
  readonly recording: Recording;
  /** The files' bytes, by their hashes. */
  readonly contents = new Map<string, Content>();
  private readonly files = new Map<string, Promise<Content | number | undefined>>();
  private readonly homes: { usual: Home; fresh: Home };

  constructor(
    private readonly source: Source,
    path: string,
    page: Content,
  ) {
    const { site, freshSite, readElsewhere } = source;
    const base = site.address.kind === 'url' ? site.address.base : FOLDER_URL;
    // A static server sends `/guide` on to `/guide/`, from where its relative links start.
    const isIndex = /[\\/]index\.html?$/.test(site.fileAt?.(path) ?? '') && !/(?:\/|\.html?)(?:\?|$)/.test(path);
    const url = page.redirect ?? urlOf(base, isIndex ? path.replace(/\?|$/, '/$&') : path);
    this.homes = { usual: new Home({ site, readElsewhere }), fresh: new Home({ site: freshSite, readElsewhere }) };
    for (const home of Object.values(this.homes)) home.urlOfPage(path, page);
    this.recording = {
      base,
      url,
      page: { hash: page.hash, type: page.type, policy: policyOf(page) },
      files: {},
      blocked: [],
      viewports: [],
      errors: [],
    };
    this.contents.set(page.hash, page);
  }

  readonly answer: Visit['answer'] = async (request) => {
    const file = await this.load(request);
    return typeof file === 'number' ? refusal(file) : file && replyWith(file, request);
  };

  async noteGaps(tab: Tab): Promise<void> {
    const { hasSlowTimers, hashRoutes } = await tab.run(readGaps);
    this.recording.hasSlowTimers ||= hasSlowTimers;
    if (hashRoutes.length > 0) this.recording.hashRoutes = hashRoutes;
  }

  /** The file, the status with which it was refused, or nothing if it is blocked. */
  async load({ url, kind, method, headers }: PageRequest): Promise<Content | number | undefined> {
    if (!/^https?:$/.test(url.protocol)) return undefined;
    const name = nameOf(url, new URL(this.recording.base));
    const reason = whyUnread(name, this.source.reach);
    const isData = kind === 'xhr' || kind === 'fetch' || kind === 'document';
    // Nothing that a page does may change the site.
    const writes = method !== 'GET' || Object.keys(headers ?? {}).some((header) => OTHER_METHOD.test(header));
    const acts =
      writes || (isData ? !!actionOf(name)?.isCertain : this.source.site.address.kind === 'url' && actsAsFile(name));
    if (!acts && !NEVER_LOADED.test(kind) && (!reason || (reason === 'foreign' && PASSIVE.test(kind))))
      return this.loadNamed(name, isData, headers);
    this.block(isForeign(name) ? url.host : `${method === 'GET' ? '' : `${method} `}${withoutTokens(name)}`);
    return undefined;
  }

  loadNamed(name: string, isData: boolean, headers?: ScriptHeaders): Promise<Content | number | undefined> {
    if (!this.files.has(name)) this.files.set(name, this.read(name, isData, headers));
    return this.files.get(name) as Promise<Content | number | undefined>;
  }

  private async read(name: string, isData: boolean, headers?: ScriptHeaders): Promise<Content | number | undefined> {
    const file = await this.homes[isData ? 'fresh' : 'usual'].read(name, headers);
    if (!isFailure(file)) {
      const { exchange, dropped, ...served } = file;
      const content = { ...served, policy: kindOf(file) === 'html' ? policyOf(file) : undefined };
      this.recording.files[name] = recordOf(content) as Content;
      this.contents.set(file.hash, content);
      return content;
    }
    if (!isUncertain(file)) {
      this.recording.files[name] = { status: file.status ?? 404 };
      return file.status;
    }
    if (!isForeign(name))
      throw new PageError(
        `a file that it loads cannot be read: ${file.failure}; settings.asset_exclude can leave it out`,
      );
    this.block(`${new URL(name).host} (no answer)`);
    return undefined;
  }

  private block(what: string): void {
    if (!this.recording.blocked.includes(what)) this.recording.blocked.push(what);
  }
}

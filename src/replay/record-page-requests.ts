import { PageError } from '../base/errors.js';
import { contentHash } from '../base/hash.js';
import { findUncomparedContent } from '../browser/in-page/find-slow-timers-and-hash-routes.js';
import type { PageRequest, Visit } from '../browser/page-load-types.js';
import type { Tab } from '../browser/tab.js';
import { isStateChangingDataUrl, isStateChangingFileUrl } from '../crawl/detect-state-changing-requests.js';
import { detectContentKind } from '../site/decode-body.js';
import { PHONE_HEADERS } from '../site/http/phone-user-agent.js';
import { findPost, withPost } from '../site/http/post-from-page.js';
import { type Content, isFailure, isUncertain, toPageRecord } from '../site/page-and-failure-types.js';
import type { ReadUrl, ScriptHeaders, Site } from '../site/site-interface.js';
import { buildPageUrl, FOLDER_URL } from '../site/url-path-mapping.js';
import { type AssetAllowlist, findExclusionReason, isThirdParty } from '../subresources/host-allowlist-and-excludes.js';
import { toResourceName, UrlResolver } from '../subresources/resolve-and-fetch-asset-urls.js';
import { allowsPost, digestBody, toPostName } from './allowed-posts.js';
import { extractLoadingPolicy } from './content-security-policy.js';
import { chooseRequestHeaders, findFontTarget, pickResponseHeaders } from './cors-and-nosniff.js';
import { nameConnection } from './describe-blocked-connections.js';
import { PageTokens } from './mask-tokens-in-recording.js';
import { readFaults } from './read-script-and-load-errors.js';
import { HOST_WITHHELD, type Recording, toBlockedName } from './recording-format.js';
import { createErrorReply, createReply } from './replay-responses.js';
import { selectVisitorStart, VISITOR } from './visitor-of-page.js';

/** Kinds of request that may go to any host, as they only change how the page looks. */
const PASSIVE_KIND = /^(?:stylesheet|font|image)$/;
/** Kinds of request that draw nothing or never end. */
const NEVER_LOADED = /^(?:ping|media|eventsource|websocket|navigation|manifest|cspreport|prefetch)$/;
/** Some servers take such a header for the request's method. */
const METHOD_OVERRIDE_HEADER = /^x-(?:http-)?method(?:-override)?$/;

const overridesMethod = (headers: ScriptHeaders = {}): boolean =>
  Object.keys(headers).some((header) => METHOD_OVERRIDE_HEADER.test(header));

export interface RecordingSource {
  /** Caches the files that it reads. */
  site: Site;
  /** Does not cache, for data that may be new each time. */
  freshSite: Site;
  readElsewhere: ReadUrl;
  allowlist: AssetAllowlist;
}

/** Fetches what one page requests through SiteDiff's own client, and records the responses. */
export class Recorder {
  readonly recording: Recording;
  /** The files' bytes, by their hashes. */
  readonly contents = new Map<string, Content>();
  readonly tokens: PageTokens;
  /** The names that the page asked for without a first input. */
  private readonly unwoken = new Set<string>();
  private readonly files = new Map<string, Promise<Content | number | undefined>>();
  private readonly resolvers: { usual: UrlResolver; fresh: UrlResolver };

  constructor(
    private readonly source: RecordingSource,
    path: string,
    page: Content,
    isForPhone = false,
  ) {
    const { site, freshSite, readElsewhere } = source;
    const base = site.address.kind === 'url' ? site.address.base : FOLDER_URL;
    // A static server sends `/guide` on to `/guide/`, from where its relative links start.
    const isIndex = /[\\/]index\.html?$/.test(site.fileAt?.(path) ?? '') && !/(?:\/|\.html?)(?:\?|$)/.test(path);
    const url = page.redirect ?? buildPageUrl(base, isIndex ? path.replace(/\?|$/, '/$&') : path);
    this.resolvers = {
      usual: new UrlResolver({ site, readElsewhere }),
      fresh: new UrlResolver({ site: freshSite, readElsewhere }),
    };
    for (const resolver of Object.values(this.resolvers)) resolver.urlOfPage(path, page);
    this.recording = {
      base,
      url,
      page: { hash: page.hash, type: page.type, policy: extractLoadingPolicy(page) },
      files: {},
      blocked: [],
      viewports: [],
      postPaths: source.allowlist.postPaths,
      serviceWorkers: [],
      errors: [],
      waking: { files: [] },
      ...(isForPhone && { isForPhone }),
      [VISITOR]: selectVisitorStart(site.visitor, { base, url }),
    };
    this.tokens = new PageTokens(this.recording[VISITOR], this.contents);
    this.contents.set(page.hash, page);
  }

  readonly answer: Visit['answer'] = async (request) => {
    const file = await this.load(request);
    return typeof file === 'number' ? createErrorReply(file) : file && createReply(this.tokens.unmask(file), request);
  };

  async noteGaps(tab: Tab): Promise<void> {
    Object.assign(this.recording, readFaults(tab, this.recording, this.recording));
    const { hasSlowTimers, hashRoutes } = await tab.run(findUncomparedContent);
    for (const connection of tab.blockedConnections) this.block(nameConnection(connection, this.recording.base));
    this.recording.hasSlowTimers ||= hasSlowTimers;
    if (tab.wasWoken)
      this.recording.waking = { ...this.recording.waking, files: this.listWokenFiles(), hasEffect: true };
    else if (this.recording.waking?.hasEffect) this.recording.waking.files = this.listWokenFiles();
    if (hashRoutes.length > 0) this.recording.hashRoutes = hashRoutes;
  }

  /** The file, the status with which it was refused, or nothing if it is blocked. */
  async load(request: PageRequest): Promise<Content | number | undefined> {
    const { url, kind, method, headers } = request;
    if (!/^https?:$/.test(url.protocol)) return undefined;
    this.tokens.noteHeaders(headers);
    const name = toResourceName(url, new URL(this.recording.base));
    const reason = findExclusionReason(name, this.source.allowlist);
    const isData = kind === 'xhr' || kind === 'fetch' || kind === 'document';
    if (isData && this.mayPost(request)) return this.post(name, request);
    // Nothing else that a page does may change the site.
    const writes = method !== 'GET' || overridesMethod(headers);
    const changesState =
      writes ||
      (isData || kind === 'other'
        ? isStateChangingDataUrl(name)
        : (this.source.site.address.kind === 'url' || isThirdParty(name)) && isStateChangingFileUrl(name));
    if (!changesState && !NEVER_LOADED.test(kind) && (!reason || (reason === 'foreign' && PASSIVE_KIND.test(kind)))) {
      if (!request.isWoken) this.unwoken.add(name);
      const file = await this.loadNamed(name, isData, chooseRequestHeaders(request, this.recording));
      if (kind === 'serviceworker' && !this.recording.serviceWorkers?.includes(name))
        this.recording.serviceWorkers?.push(name);
      const target = typeof file === 'object' && findFontTarget(request, file, this.recording);
      if (target) {
        const targetName = toResourceName(target, new URL(this.recording.base));
        if (!request.isWoken) this.unwoken.add(targetName);
        await this.loadNamed(targetName, false, chooseRequestHeaders({ ...request, url: target }, this.recording));
      }
      return file;
    }
    this.block(isThirdParty(name) ? url.host : `${method === 'GET' ? '' : `${method} `}${toBlockedName(name)}`);
    return undefined;
  }

  /** Whether the request is a POST that `browser.allow_post` lets through. */
  mayPost({ url, method, headers }: PageRequest): boolean {
    const { allowlist } = this.source;
    const name = toResourceName(url, new URL(this.recording.base));
    return (
      method === 'POST' &&
      !overridesMethod(headers) &&
      allowsPost(name, allowlist) &&
      !findExclusionReason(name, allowlist)
    );
  }

  /** `storedAs` is the answer's name in the recording. Each such name is asked for once. */
  loadNamed(
    name: string,
    isData: boolean,
    headers?: ScriptHeaders,
    storedAs = name,
  ): Promise<Content | number | undefined> {
    if (!this.files.has(storedAs)) this.files.set(storedAs, this.read(name, isData, headers, storedAs));
    return this.files.get(storedAs) as Promise<Content | number | undefined>;
  }

  private post(name: string, request: PageRequest): Promise<Content | number | undefined> {
    const { body = Buffer.alloc(0), headers } = request;
    const { base, url } = this.recording;
    const posting = withPost(this.addUserAgent(headers), {
      type: headers?.['content-type'] ?? '',
      body,
      from: new URL(url),
      digest: contentHash(body),
      mayRepeatAt: (target) => this.mayPost({ ...request, url: target }),
    });
    const storedAs = toPostName(
      name,
      digestBody(request, base, (text) => this.tokens.maskRequestBody(text)),
    );
    if (!request.isWoken) this.unwoken.add(storedAs);
    return this.loadNamed(name, true, posting, storedAs);
  }

  private addUserAgent(headers: ScriptHeaders | undefined): ScriptHeaders | undefined {
    return this.recording.isForPhone && !findPost(headers) ? { ...headers, ...PHONE_HEADERS } : headers;
  }

  private listWokenFiles(): string[] {
    return [...this.files.keys()].filter((name) => !this.unwoken.has(name)).sort();
  }

  private async read(
    name: string,
    isData: boolean,
    headers: ScriptHeaders | undefined,
    storedAs: string,
  ): Promise<Content | number | undefined> {
    const file = await this.resolvers[isData ? 'fresh' : 'usual'].read(name, this.addUserAgent(headers));
    if (!isFailure(file)) {
      const { exchange, dropped, ...served } = file;
      const content = {
        ...served,
        policy: detectContentKind(file) === 'html' ? extractLoadingPolicy(file) : undefined,
        headers: pickResponseHeaders(file, this.resolvers.usual.urlOf(name), headers, this.recording),
      };
      this.recording.files[storedAs] = { ...(toPageRecord(content) as Content), headers: content.headers };
      this.tokens.noteAnswer(content, name, headers, isData);
      this.contents.set(file.hash, content);
      return content;
    }
    if (file.withheld === 'state-change' && file.redirect && findPost(headers)) {
      this.block(`POST ${toBlockedName(toResourceName(new URL(file.redirect), new URL(this.recording.base)))}`);
      return undefined;
    }
    if (file.withheld) {
      this.block(
        file.withheld === 'other-host' ? `${new URL(file.redirect ?? name).host}${HOST_WITHHELD}` : toBlockedName(name),
      );
      return undefined;
    }
    // A host that `asset_hosts` does not name gives only styles, fonts and images, and its outage is no error of the run.
    const isForeign = findExclusionReason(name, this.source.allowlist) === 'foreign';
    if (!isUncertain(file) || (isForeign && (file.status ?? 0) >= 500)) {
      this.recording.files[storedAs] = { status: file.status ?? 404 };
      return file.status;
    }
    if (!isForeign)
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

// Walks a journey on one site, and keeps the page that each step reaches.

import { PageError } from '../../base/errors.js';
import { expandVariables } from '../../base/expand-env-variables.js';
import { contentHash } from '../../base/hash.js';
import { serializeRunningPage } from '../../browser/in-page/journeys/serialize-running-page.js';
import { type Departure, takeDialogs } from '../../browser/in-page/journeys/watch-navigations.js';
import type { BrowserResponse, PageRequest } from '../../browser/page-load-types.js';
import type { Tab } from '../../browser/tab.js';
import { isAppShell } from '../../crawl/detect-app-shell.js';
import { detectContentKind } from '../../site/decode-body.js';
import { type Content, isFailure, isMissing } from '../../site/page-and-failure-types.js';
import { FOLDER_URL, isSameSiteHost } from '../../site/url-path-mapping.js';
import { findExclusionReason } from '../../subresources/host-allowlist-and-excludes.js';
import { toResourceName } from '../../subresources/resolve-and-fetch-asset-urls.js';
import { getBrowserSettings } from '../browser-settings.js';
import { restoreFolderUrls } from '../https-for-folders-and-http-warning.js';
import type { PageOpening } from '../open-page-to-record-or-replay.js';
import { Recorder, type RecordingSource } from '../record-page-requests.js';
import type { Recording } from '../recording-format.js';
import { describeHeldRequest, toPortableUrl } from './describe-held-request.js';
import { JourneyCookies } from './journey-cookies.js';
import type { HeldRequest, Journey, StepRecord } from './journey-types.js';
import { EnvironmentMasker } from './mask-environment-values.js';
import { type EnterPage, openJourneyTab } from './open-journey-pages.js';
import { followDepartures, performStep, type Stage } from './perform-step.js';
import { photographWindow } from './photograph-step.js';
import { joinLegs, LegRecorders } from './record-legs.js';

export interface WalkedStep extends Omit<StepRecord, 'fingerprint'> {
  page: Content;
  recording: Recording;
}

/** The steps up to the first that failed, and every body that they name. All is masked. */
export interface Walk {
  steps: WalkedStep[];
  contents: Content[];
}

type ReachedStep = Omit<WalkedStep, 'page' | 'recording'> & { html: string; png?: Content };

/** Ends a walk whose page has failed, so that its window is not used again. */
class WalkEnded extends PageError {}

export class JourneyWalker {
  private readonly environment: EnvironmentMasker;
  private readonly cookies: JourneyCookies;
  private readonly source: RecordingSource;
  private readonly legs: LegRecorders;
  private readonly base: URL;
  private readonly reached: ReachedStep[] = [];
  private held: HeldRequest[] = [];
  private stepNumber = 0;
  /** What a page sends while it loads is not a step's doing. */
  private isLoading = true;

  /** `opening.path` is where the journey starts on this side. */
  constructor(
    private readonly journey: Journey,
    source: RecordingSource,
    private readonly opening: PageOpening,
  ) {
    this.environment = new EnvironmentMasker(journey.variables);
    this.cookies = new JourneyCookies(source.freshSite);
    this.source = { ...source, freshSite: this.cookies.watchedSite };
    this.legs = new LegRecorders(this.source, this.environment);
    this.base = new URL(source.site.address.kind === 'url' ? source.site.address.base : FOLDER_URL);
  }

  /** Throws a `PageError` if the first page cannot be opened. */
  async walk(): Promise<Walk> {
    try {
      const first = await this.readFirstPage();
      this.legs.start(0, first);
      const traffic = { start: this.legs.current.recording, steps: this.journey.steps, answer: this.answer };
      await openJourneyTab(this.opening, traffic, (tab, enter) => this.walkSteps(tab, enter, first));
    } catch (error) {
      if (!(error instanceof PageError)) throw error;
      if (!(error instanceof WalkEnded))
        throw new PageError(this.environment.maskMessage(this.legs.tokens.maskText(error.message)));
    }
    return this.finish();
  }

  private async readFirstPage(): Promise<Content> {
    const path = expandVariables(this.opening.path, 'journeys', encodeURIComponent);
    const [, served, fragment] = /^([^#]*)(.*)$/s.exec(path) as string[];
    const read = await this.source.freshSite.read(served);
    const page = (isMissing(read) && (await this.findAppShell(served))) || read;
    if (isFailure(page)) throw new PageError(page.failure);
    if (detectContentKind(page) !== 'html') throw new PageError('it is not an HTML page');
    return this.withUrl(page, served, fragment);
  }

  /** In a folder, a missing route gets the app shell, as the host of a single-page app would serve it. */
  private async findAppShell(path: string): Promise<Content | undefined> {
    const { site } = this.source;
    const index = site.fileAt && !/\.\w+(?:\?|$)/.test(path) ? await site.read('/') : undefined;
    return index && !isFailure(index) && isAppShell(index) ? index : undefined;
  }

  private withUrl(page: Content, path: string, fragment: string): Content {
    return { ...page, redirect: new Recorder(this.source, path, page).recording.url + fragment };
  }

  private async walkSteps(tab: Tab, enter: EnterPage, first: Content): Promise<void> {
    const { hide } = getBrowserSettings(this.opening.comparison);
    const load = async (page: Content): Promise<void> => {
      this.isLoading = true;
      await enter(this.legs.current.recording, page);
      this.isLoading = false;
    };
    const dialogs: string[] = [];
    const collectDialogs = async (): Promise<unknown> => dialogs.push(...(await tab.run(takeDialogs)));
    const follow = async (departure: Departure): Promise<boolean> => {
      const page = await this.readNextPage(departure);
      if (!page) return false;
      await collectDialogs();
      this.legs.start(this.stepNumber, page);
      await load(page);
      return true;
    };
    const stage: Stage = { tab, hide, follow };
    const readLocation = async (): Promise<string> => this.nameUrl(new URL(await tab.run(() => location.href)));

    await this.cookies.attach(tab);
    await load(first);
    await followDepartures(stage);
    for (const step of this.journey.steps) {
      this.legs.start(++this.stepNumber);
      this.held = [];
      const from = await readLocation();
      const reached: ReachedStep = { from, to: from, held: this.held, html: '' };
      this.reached.push(reached);
      const observe = async (): Promise<void> => {
        reached.to = await readLocation();
        await collectDialogs();
        reached.dialogs = dialogs.splice(0);
        reached.html = await tab.run(serializeRunningPage, hide);
        await tab.updateFaults();
        await this.legs.current.noteGaps(tab);
        if (await tab.hasReadVisitorState()) this.legs.current.recording.readsVisitorState = true;
      };
      try {
        await performStep(stage, step);
        await observe();
      } catch (error) {
        reached.problem = error instanceof PageError ? error.message : describeBrowserError(error);
        // A page that has hung gives neither its HTML nor a screenshot.
        reached.png = await observe()
          .then(() => photographWindow(tab, this.environment))
          .catch(() => undefined);
        throw new WalkEnded();
      }
    }
  }

  private readonly answer = async (request: PageRequest): Promise<BrowserResponse | undefined> => {
    // The page's navigations are cancelled, and then followed by `readNextPage`.
    if (request.kind === 'navigation') return undefined;
    const { held, isLoading } = this;
    const response = await this.legs.current.answer(await this.cookies.addTo(request));
    const reason = findExclusionReason(toResourceName(request.url, this.base), this.source.allowlist);
    const isEffect = request.method !== 'GET' || /^(?:xhr|fetch)$/.test(request.kind);
    const isTracking = reason === 'foreign' && request.kind === 'ping';
    if (!response && !isLoading && isEffect && !isTracking && reason !== 'excluded')
      held.push(await describeHeldRequest(this.environment.maskRequest(request), this.base));
    return response;
  };

  /** Undefined if the tab is to stay: the request is held back, or leads to another site or to a download. */
  private async readNextPage({ href, method, form }: Departure): Promise<Content | undefined> {
    const url = new URL(restoreFolderUrls(href));
    const body = form && { headers: { 'content-type': form.type }, body: Buffer.from(form.body, 'base64') };
    const request = { url, kind: 'document', method, ...body };
    const name = toResourceName(url, this.base);
    const scout = this.legs.createScout();
    const read = isSameSiteHost(url, this.base)
      ? await scout.load(await this.cookies.addTo(request)).catch((error) => {
          if (!(error instanceof PageError)) throw error;
          const cause = error.message.replace(/^a file that it loads cannot be read: |; settings\..*$/g, '');
          throw new PageError(`the next page cannot be read: ${cause}`);
        })
      : undefined;
    this.legs.current.recording.blocked.push(...scout.recording.blocked);
    const page = (read === 404 && (await this.findAppShell(name))) || read;
    if (typeof page === 'number') throw new PageError(`it leads to ${this.nameUrl(url)}: HTTP ${page}`);
    const arrival = new URL(page?.redirect ?? url);
    if (page && isSameSiteHost(arrival, this.base) && detectContentKind(page) === 'html')
      return page.redirect || !this.source.site.fileAt
        ? { ...page, redirect: page.redirect ? page.redirect + url.hash : url.href }
        : this.withUrl(page, name, url.hash);
    const held = await describeHeldRequest(this.environment.maskRequest({ ...request, url: arrival }), this.base);
    if (page && isSameSiteHost(arrival, this.base)) held.fields.push(['download', page.hash]);
    this.held.push(held);
    return undefined;
  }

  /** The values are masked first, as only a whole one can be recognised. */
  private nameUrl(url: URL): string {
    return toPortableUrl(this.environment.maskUrl(url), this.base);
  }

  private finish(): Walk {
    const { steps, variables } = this.journey;
    const { recordings, contents } = this.legs.finish();
    const maskText = (text: string): string => this.legs.tokens.maskText(restoreFolderUrls(text));
    const walked = this.reached.map(
      ({ html, png: screenshot, from, to, held, dialogs = [], problem }, index): WalkedStep => {
        const body = Buffer.from(maskText(html));
        const page = { body, type: 'text/html; charset=utf-8', hash: contentHash(body) };
        contents.push(page, ...(screenshot ? [screenshot] : []));
        const legs = recordings.filter(({ step }) => step <= index + 1);
        const recording = joinLegs(legs, { steps: steps.slice(0, index + 1), variables });
        return {
          page,
          recording: { ...recording, viewports: [this.opening.viewport], errors: recording.errors.map(maskText) },
          from: maskText(from),
          to: maskText(to),
          held: held.map(({ method, target, fields }) => ({
            method,
            target: maskText(target),
            fields: fields.map(([name, value]) => [maskText(name), maskText(value)]),
          })),
          ...(dialogs.length > 0 && { dialogs: dialogs.map(maskText) }),
          ...(problem && { problem: this.environment.maskMessage(maskText(problem)) }),
          ...(screenshot && { screenshot: { hash: screenshot.hash } }),
        };
      },
    );
    return { steps: walked, contents };
  }
}

function describeBrowserError(error: unknown): string {
  if (!(error instanceof Error) || error.name === 'SiteDiffError') throw error;
  return `the browser failed on it: ${error.message.split('\n')[0]}`;
}

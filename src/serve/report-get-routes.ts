import fs from 'node:fs';
import path from 'node:path';
import { asCompared } from '../aspects/compare-html-and-aspects.js';
import { isJourneyStep, toStepComparison } from '../aspects/journey-steps.js';
import { readIfPresent } from '../base/files.js';
import { pathHash } from '../base/hash.js';
import { SIDES, type SideName } from '../base/sides.js';
import { encodePath, pathKey, withoutQuery } from '../base/url-paths.js';
import { getReportImageType, reportImageFile } from '../report/copy-and-embed-images.js';
import { buildPageContext } from '../report/overview-page.js';
import { createChangeLookup, getSidePaths, type ReportPageHeader, renderView } from '../report/page-diff-html.js';
import { markHosting, renderTemplate } from '../report/render-templates.js';
import { type ExtraView, renderExtraView } from '../report/render-text-structure-whole-views.js';
import { buildCommandLine } from '../report/summary-phrases.js';
import { loadRun, type PageOutcome, type Run, runFile } from '../review/results-file.js';
import { isFailure, type Page } from '../site/page-and-failure-types.js';
import { buildPageUrl } from '../site/url-path-mapping.js';
import { BodyStore } from '../snapshot/body-store.js';
import { Snapshot } from '../snapshot/snapshot.js';
import { DecisionRoutes } from './accept-undo-routes.js';
import { prepareStoredPage, readFolderAsset } from './prepare-stored-page.js';
import { jsonResponse, type RouteResponse, textResponse } from './response-helpers.js';
import { StoredFiles } from './serve-stored-assets.js';

const REPORT_FILE_TYPES: Record<string, string> = {
  html: 'text/html',
  css: 'text/css',
  js: 'text/javascript',
  json: 'application/json',
  xml: 'application/xml',
  tgz: 'application/gzip',
};

const REPORT_FILE =
  /^\/files\/(report\.(?:html|json|xml|md|tgz)|failures\.txt|diffs\/[0-9a-f]{40}\.html|report-data\/(?:report\.css|report\.js|run\.js))$/;

interface LoadedRun {
  changedAt: number;
  run?: Run;
  byPath: Map<string, PageOutcome>;
  byHash: Map<string, PageOutcome>;
}

/** The report server's GET routes. Only the files named here are ever read for a request. */
export class Routes {
  private readonly bodies: BodyStore;
  private readonly storedFiles: StoredFiles;
  private loaded: LoadedRun | undefined;

  readonly decisions: DecisionRoutes;

  constructor(
    private readonly directory: string,
    private readonly canDecide: boolean,
  ) {
    this.decisions = new DecisionRoutes(directory, () => this.loadLastRun().run);
    this.bodies = new BodyStore(directory);
    this.storedFiles = new StoredFiles(this.bodies);
  }

  /** `origin` is this server's origin, from the request's Host header. Undefined means 404. */
  async handle(target: string, origin: string): Promise<RouteResponse | undefined> {
    const [, file] = REPORT_FILE.exec(withoutQuery(target)) ?? [];
    if (file) return this.serveReportFile(file);
    if (target.startsWith('/files/diffs/')) return this.serveImage(target.slice('/files/diffs/'.length));
    if (target.startsWith('/stored/')) return this.storedFiles.answer(target);
    if (target === '/api/state') return this.decisions.getState();
    const [, startedAt] = /^\/api\/runs\/([\w:.-]+)$/.exec(target) ?? [];
    if (startedAt) return this.decisions.checkRun(startedAt);
    const [, changeId] = /^\/api\/rules\/([0-9a-f]{12})$/.exec(target) ?? [];
    if (changeId) return this.suggestRule(changeId);
    const [, hash, view] = /^\/files\/views\/([0-9a-f]{40})\.(whole|text|structure)\.html$/.exec(target) ?? [];
    if (view) return this.serveView(hash, view as ExtraView);
    const [, route, rest] = /^\/(cache\/before|cache\/after|sidebyside)(\/.*)?$/s.exec(target) ?? [];
    if (!route) return undefined;
    return route === 'sidebyside'
      ? this.serveSideBySide(rest ?? '/')
      : this.serveStoredPage(route.slice(6) as SideName, rest ?? '/', origin);
  }

  private wrapHtml(html: string): RouteResponse {
    return { body: Buffer.from(markHosting('serve', html, this.canDecide)), type: 'text/html; charset=utf-8' };
  }

  private async suggestRule(id: string): Promise<RouteResponse | undefined> {
    const { run } = this.loadLastRun();
    if (!run?.changes.some((change) => change.id === id)) return undefined;
    const { ruleForChange } = await import('../learn/suggest-rule-for-change.js');
    return jsonResponse<'rules'>(
      ruleForChange(run, this.bodies, id, (words) => buildCommandLine(words, this.directory)),
    );
  }

  private serveReportFile(name: string): RouteResponse | undefined {
    const body = readIfPresent(path.join(this.directory, name));
    const extension = path.extname(name).slice(1);
    if (body && extension === 'html') return this.wrapHtml(body.toString());
    return body && { body, type: `${REPORT_FILE_TYPES[extension] ?? 'text/plain'}; charset=utf-8` };
  }

  private serveImage(name: string): RouteResponse | undefined {
    const type = getReportImageType(name);
    const body = type && readIfPresent(reportImageFile(this.directory, name));
    return body ? { body, type } : undefined;
  }

  /** The run is read again after each diff, so that one server can stay up while rules are being written. */
  private loadLastRun(): LoadedRun {
    const changedAt = fs.statSync(runFile(this.directory), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (this.loaded?.changedAt !== changedAt) {
      const run = loadRun(this.directory);
      const pages = run?.pages ?? [];
      const changed = pages.filter(({ outcome }) => outcome === 'changed');
      const byPath = new Map(pages.map((page) => [pathKey(page.path).replaceAll('#', '%23'), page]));
      this.loaded = { changedAt, run, byPath, byHash: new Map(changed.map((page) => [pathHash(page.path), page])) };
    }
    return this.loaded;
  }

  private serveView(hash: string, view: ExtraView): RouteResponse | undefined {
    const { run, byHash } = this.loadLastRun();
    const page = byHash.get(hash);
    if (!run || !page || page.isOnlyInFiles || (view !== 'whole' && !page.isHtml)) return undefined;
    const [before, after] = SIDES.map((side) => this.bodies.load(page[side]));
    if (isFailure(before)) return textResponse(404, before.failure);
    if (isFailure(after)) return textResponse(404, after.failure);
    const html = renderExtraView(
      view,
      page.path,
      { before, after: asCompared(after, page) },
      isJourneyStep(after) ? toStepComparison(run.comparison) : run.comparison,
      { ...buildPageContext(run), paths: getSidePaths(page) },
      createChangeLookup(run)(page),
    );
    return html ? this.wrapHtml(html) : undefined;
  }

  private serveSideBySide(pagePath: string): RouteResponse {
    const { run, byPath } = this.loadLastRun();
    const page = byPath.get(pathKey(pagePath));
    const frame: ReportPageHeader = run
      ? { ...buildPageContext(run), paths: page && getSidePaths(page) }
      : { title: 'SiteDiff report', links: { before: false, after: false } };
    const content = renderTemplate('side-by-side-view', { href: encodePath(pagePath) });
    const view = page?.outcome === 'changed' ? 'rendered' : 'rendered-only';
    return this.wrapHtml(
      renderView(view, page?.path ?? pagePath, !!page?.isHtml && !page.isOnlyInFiles, frame, content),
    );
  }

  private async serveStoredPage(side: SideName, pagePath: string, origin: string): Promise<RouteResponse> {
    const { run, byPath } = this.loadLastRun();
    const site = run?.sides[side];
    const outcome = byPath.get(pathKey(pagePath));
    const compared = outcome?.[side];
    const sidePath = outcome ? getSidePaths(outcome)[side] : pagePath;
    const asset = site?.kind === 'folder' && !compared ? readFolderAsset(site.base, pagePath) : undefined;
    if (asset) return { ...asset, isSiteContent: true };

    const stored = compared ? undefined : (await Snapshot.open(this.directory)).read(side, pagePath);
    const page: Page | undefined = compared ? this.bodies.load(compared) : stored?.page;
    if (!page) return textResponse(404, `No ${side} page is stored for this path.`);
    if (isFailure(page))
      return { ...textResponse(404, `There is no ${side} page: ${page.failure}`), isSiteContent: true };

    const hasLinkOverride = site?.link && site.link !== site.base;
    const from = stored?.fetchInfo.from ?? site?.stored[0]?.from ?? site?.base ?? '';
    const base = (hasLinkOverride ? site.link : from) || '';
    const url = (!hasLinkOverride && page.redirect) || buildPageUrl(base, sidePath);
    const assetBase = /^https?:/.test(base) ? { url } : { route: `/cache/${side}` };
    return {
      ...prepareStoredPage(page, assetBase, this.storedFiles.createPageRelinker(page, sidePath, from, origin)),
      isSiteContent: true,
    };
  }
}

import fs from 'node:fs';
import path from 'node:path';
import { readIfPresent } from '../base/files.js';
import { pathHash } from '../base/hash.js';
import { encodePath, pathKey } from '../base/paths.js';
import { SIDES, type SideName } from '../base/sides.js';
import { loadRun, type PageOutcome, type Run, runFile } from '../review/run.js';
import type { Body } from '../site/decode.js';
import { isFailure, type Page } from '../site/page.js';
import { urlOf } from '../site/urls.js';
import { Bodies } from '../snapshot/bodies.js';
import { Snapshot } from '../snapshot/snapshot.js';
import { frameOf } from './overview.js';
import { type Frame, renderView } from './page-files.js';
import { type ExtraView, renderExtraView } from './page-views.js';
import { folderAsset, viewable } from './stored-page.js';
import { hostedBy, render } from './templates.js';

export interface Answer extends Body {
  status?: number;
  /** The content is a site's and not the report's. */
  isForeign?: boolean;
}

const TYPES: Record<string, string> = {
  html: 'text/html',
  css: 'text/css',
  js: 'text/javascript',
  json: 'application/json',
  xml: 'application/xml',
  tgz: 'application/gzip',
};

const REPORT_FILE =
  /^\/files\/(report\.(?:html|json|xml|md|tgz)|failures\.txt|diffs\/[0-9a-f]{40}\.html|report-data\/(?:report\.css|report\.js|run\.js))$/;

export function textAnswer(status: number, text: string): Answer {
  return { status, body: Buffer.from(`${text}\n`), type: 'text/plain; charset=utf-8' };
}

const htmlAnswer = (html: string): Answer => ({
  body: Buffer.from(hostedBy('serve', html)),
  type: 'text/html; charset=utf-8',
});

interface LoadedRun {
  changedAt: number;
  run?: Run;
  byPath: Map<string, PageOutcome>;
  byHash: Map<string, PageOutcome>;
}

/** What each URL of the report server gives. Only the files named here are ever read for a request. */
export class Routes {
  private readonly bodies: Bodies;
  private loaded: LoadedRun | undefined;

  constructor(private readonly directory: string) {
    this.bodies = new Bodies(directory);
  }

  async answer(target: string): Promise<Answer | undefined> {
    const [, file] = REPORT_FILE.exec(target.split('?')[0]) ?? [];
    if (file) return this.file(file);
    const [, hash, view] = /^\/files\/views\/([0-9a-f]{40})\.(whole|text|structure)\.html$/.exec(target) ?? [];
    if (view) return this.view(hash, view as ExtraView);
    const [, route, rest] = /^\/(cache\/before|cache\/after|sidebyside)(\/.*)?$/s.exec(target) ?? [];
    if (!route) return undefined;
    return route === 'sidebyside'
      ? this.sideBySide(rest ?? '/')
      : this.storedPage(route.slice(6) as SideName, rest ?? '/');
  }

  private file(name: string): Answer | undefined {
    const body = readIfPresent(path.join(this.directory, name));
    const extension = path.extname(name).slice(1);
    if (body && extension === 'html') return htmlAnswer(body.toString());
    return body && { body, type: `${TYPES[extension] ?? 'text/plain'}; charset=utf-8` };
  }

  /** Read again after each diff, so that one server can stay up while rules are being written. */
  private lastRun(): LoadedRun {
    const changedAt = fs.statSync(runFile(this.directory), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (this.loaded?.changedAt !== changedAt) {
      const run = loadRun(this.directory);
      const pages = run?.pages ?? [];
      const changed = pages.filter(({ outcome }) => outcome === 'changed');
      const byPath = new Map(pages.map((page) => [pathKey(page.path), page]));
      this.loaded = { changedAt, run, byPath, byHash: new Map(changed.map((page) => [pathHash(page.path), page])) };
    }
    return this.loaded;
  }

  private view(hash: string, view: ExtraView): Answer | undefined {
    const { run, byHash } = this.lastRun();
    const page = byHash.get(hash);
    if (!run || !page || (view !== 'whole' && !page.isHtml)) return undefined;
    const [before, after] = SIDES.map((side) => this.bodies.load(page[side]));
    if (isFailure(before)) return textAnswer(404, before.failure);
    if (isFailure(after)) return textAnswer(404, after.failure);
    const html = renderExtraView(view, page.path, { before, after }, run.comparison, frameOf(run));
    return html ? htmlAnswer(html) : undefined;
  }

  private sideBySide(pagePath: string): Answer {
    const { run, byPath } = this.lastRun();
    const page = byPath.get(pathKey(pagePath));
    const frame: Frame = run ? frameOf(run) : { title: 'SiteDiff report', links: { before: false, after: false } };
    const content = render('rendered-view', { href: encodePath(pagePath) });
    const view = page?.outcome === 'changed' ? 'rendered' : 'rendered-only';
    return htmlAnswer(renderView(view, page?.path ?? pagePath, page?.isHtml ?? false, frame, content));
  }

  private async storedPage(side: SideName, pagePath: string): Promise<Answer> {
    const { run, byPath } = this.lastRun();
    const site = run?.sides[side];
    const compared = byPath.get(pathKey(pagePath))?.[side];
    const asset = site?.kind === 'folder' && !compared ? folderAsset(site.base, pagePath) : undefined;
    if (asset) return { ...asset, isForeign: true };

    const stored = compared ? undefined : (await Snapshot.open(this.directory)).read(side, pagePath);
    const page: Page | undefined = compared ? this.bodies.load(compared) : stored?.page;
    if (!page) return textAnswer(404, `No ${side} page is stored for this path.`);
    if (isFailure(page)) return { ...textAnswer(404, `There is no ${side} page: ${page.failure}`), isForeign: true };

    const isRelinked = site?.link && site.link !== site.base;
    const base = (isRelinked ? site.link : (stored?.take.from ?? site?.stored[0]?.from ?? site?.base)) || '';
    const url = (!isRelinked && page.redirect) || urlOf(base, pagePath);
    return { ...viewable(page, /^https?:/.test(base) ? { url } : { route: `/cache/${side}` }), isForeign: true };
  }
}

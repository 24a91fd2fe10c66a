import path from 'node:path';
import { pathHash } from '../base/hash.js';
import { decodeOrKeep, encodePath } from '../base/paths.js';
import { bothSides, type Pair } from '../base/sides.js';
import { clipPair, showControls } from '../base/text.js';
import type { Change } from '../compare/change.js';
import type { PageDifference } from '../compare/compare-pages.js';
import { urlOf } from '../site/urls.js';
import { diffBlocks } from './diff-blocks.js';
import { type Marked, markWords, shorten, showInvisibles } from './marks.js';
import { render, scriptJson } from './templates.js';
import { KIND_NAMES } from './wording.js';

const MOST_CARDS = 200;

/** What every page of a report says around its own content. */
export interface Frame {
  title: string;
  links: Pair<string | false>;
}

export type View = 'diff' | 'whole' | 'text' | 'structure' | 'rendered' | 'rendered-only';

export function diffFile(directory: string, pagePath: string): string {
  return path.join(directory, 'diffs', `${pathHash(pagePath)}.html`);
}

/** A change as the report's script draws it: id, kind, where, before, after. */
export type Card = [string, string, string, Marked | null, Marked | null];

export function toCard({ id, kind, where, before, after, summary }: Change): Card {
  const values = markValues(before, after);
  return [id, summary ?? KIND_NAMES[kind], showControls(where), values.before, values.after];
}

/** Two versions of a value, cut down to the words that differ and some around them. */
export function markValues(before: string | null, after: string | null): Pair<Marked | null> {
  const [old, now] = clipPair(before ?? '', after ?? '', 900);
  if (before === null || after === null) {
    return {
      before: before === null ? null : showInvisibles([old]),
      after: after === null ? null : showInvisibles([now]),
    };
  }
  const marks = markWords(old, now);
  return bothSides((side) => showInvisibles(shorten(marks[side], 90)));
}

export function liveUrl(link: string | false, pagePath: string): string | false {
  return link !== false && /^https?:\/\//i.test(link) && urlOf(link, pagePath);
}

export function displayPath(pagePath: string): string {
  return showControls(decodeOrKeep(pagePath.replace(/%(?=2[35F]|3F|0)/gi, '%25')));
}

export function renderView(view: View, pagePath: string, isHtml: boolean, frame: Frame, content: string): string {
  return render('page', {
    view,
    isHtml,
    content,
    title: frame.title,
    root: view.startsWith('rendered') ? '/files/' : '../',
    hash: pathHash(pagePath),
    path: displayPath(pagePath),
    href: encodePath(pagePath),
    live: bothSides((side) => liveUrl(frame.links[side], pagePath)),
  });
}

export function renderDiff(
  pagePath: string,
  { diff, changes, isHtml }: PageDifference,
  frame: Frame,
  isWhole = false,
): string {
  const content = render('diff', {
    blocks: diffBlocks(diff, isWhole),
    cards: scriptJson(changes.slice(0, MOST_CARDS).map(toCard)),
    changeCount: changes.length,
    wholeView: `../views/${pathHash(pagePath)}.whole.html`,
  });
  return renderView(isWhole ? 'whole' : 'diff', pagePath, isHtml, frame, content);
}

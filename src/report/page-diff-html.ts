// Renders the report's HTML file for one changed page.

import path from 'node:path';
import { KINDS } from '../aspects/change-kinds.js';
import { pathHash } from '../base/hash.js';
import { bothSides, type Pair } from '../base/sides.js';
import { clip, clipPair, escapeControlCharacters } from '../base/text-helpers.js';
import { decodeOrKeep, encodePath } from '../base/url-paths.js';
import type { Change } from '../compare/change.js';
import { describeSubject } from '../compare/change-subject-types-and-labels.js';
import type { PageDifference } from '../compare/compare-pages.js';
import type { PageOutcome, Run } from '../review/results-file.js';
import { buildPageUrl } from '../site/url-path-mapping.js';
import { type ChangeCard, type PackedRow, packRow } from './browser-data-format.js';
import { getCrop } from './choose-group-crop.js';
import { type HighlightedText, highlightChangedWords, shortenUnchanged, showInvisibles } from './highlight-words.js';
import { layOutDiff } from './lay-out-diff-rows.js';
import { readAddedOrRemovedContent } from './read-added-or-removed-content.js';
import { embedJson, renderTemplate } from './render-templates.js';

const MAX_CARDS = 200;
const MAX_STYLE_LENGTH = 400;

/** The title and site links that surround the content of every page of a report. */
export interface ReportPageHeader {
  title: string;
  links: Pair<string | false>;
  /** The page's path on each side, if it has moved. */
  paths?: Pair<string>;
}

export const getSidePaths = ({
  path,
  movedFrom = path,
  movedTo = path,
}: Pick<PageOutcome, 'path' | 'movedFrom' | 'movedTo'>): Pair<string> => ({ before: movedFrom, after: movedTo });

export type PageViewName = 'diff' | 'whole' | 'text' | 'structure' | 'rendered' | 'rendered-only';

export function diffFile(directory: string, pagePath: string): string {
  return path.join(directory, 'diffs', `${pathHash(pagePath)}.html`);
}

function toShownEffect({ values, reason }: NonNullable<Change['effect']>): ChangeCard['effect'] {
  const show = (text: string): string => escapeControlCharacters(clip(text, MAX_STYLE_LENGTH));
  return { values: values.map(([name, old, now]) => [show(name), show(old), show(now)]), reason: show(reason) };
}

export function toCard(change: Change): PackedRow<'card'> {
  const { id, kind, subject, before, after, summary, file, pictures, effect } = change;
  return packRow('card', {
    id,
    label: summary ?? KINDS[kind].label,
    where: escapeControlCharacters(describeSubject(subject)),
    ...markValues(before, after),
    file: escapeControlCharacters(file ?? ''),
    imageNames: pictures?.before || pictures?.after ? packRow('imageNames', pictures) : null,
    crop: getCrop(change) ?? null,
    effect: effect ? toShownEffect(effect) : null,
    content: readAddedOrRemovedContent(change) ?? null,
  });
}

/** Whether the HTML is unchanged, and all changes are in the page's files, its response, its address or its look. */
export function isOnlyInFiles({ diff, changes }: PageDifference): boolean {
  return diff.spans.length === 0 && changes.every(({ file, kind }) => file || KINDS[kind].foundIn);
}

/**
 * Returns a lookup of a page's recorded changes. The lookup gives undefined if only HTML was compared, since a view
 * then finds the same changes by comparing again.
 */
export function createChangeLookup({
  comparison,
  changes,
}: Run): (page: Pick<PageOutcome, 'changes'>) => Change[] | undefined {
  if (!comparison.also?.length) return () => undefined;
  const byId = new Map(changes.map((change) => [change.id, change]));
  return (page) => page.changes.flatMap((id) => byId.get(id) ?? []);
}

/** Two versions of a value, cut down to the words that differ and some around them. */
export function markValues(before: string | null, after: string | null): Pair<HighlightedText | null> {
  const [oldValue, newValue] = clipPair(before ?? '', after ?? '', 900);
  if (before === null || after === null) {
    return {
      before: before === null ? null : showInvisibles([oldValue]),
      after: after === null ? null : showInvisibles([newValue]),
    };
  }
  const marks = highlightChangedWords(oldValue, newValue);
  return bothSides((side) => showInvisibles(shortenUnchanged(marks[side], 90)));
}

export function liveUrl(link: string | false, pagePath: string): string | false {
  return link !== false && /^https?:\/\//i.test(link) && buildPageUrl(link, pagePath);
}

export function displayPath(pagePath: string): string {
  return escapeControlCharacters(decodeOrKeep(pagePath.replace(/%(?=2[35F]|3F|0)/gi, '%25')));
}

export function describeMove({ path, movedFrom = path, movedTo = path }: Parameters<typeof getSidePaths>[0]): string {
  if (movedFrom !== path) return `Moved from ${displayPath(movedFrom)}`;
  return movedTo === path ? '' : `Moved to ${displayPath(movedTo)}`;
}

export function renderView(
  view: PageViewName,
  pagePath: string,
  isHtml: boolean,
  header: ReportPageHeader,
  content: string,
): string {
  return renderTemplate('page-layout', {
    view,
    isHtml,
    content,
    title: header.title,
    root: view.startsWith('rendered') ? '/files/' : '../',
    hash: pathHash(pagePath),
    path: displayPath(pagePath),
    href: encodePath(pagePath).replaceAll('#', '%23'),
    move: header.paths && describeMove({ path: pagePath, movedFrom: header.paths.before, movedTo: header.paths.after }),
    live: bothSides((side) => liveUrl(header.links[side], header.paths?.[side] ?? pagePath)),
  });
}

/**
 * Says where a page with no changed lines differs. Gives false for visual changes, as the HTML may not have been
 * compared.
 */
function describeNonHtmlChanges(changes: Change[]): string | false {
  if (changes.some(({ kind }) => KINDS[kind].foundIn === 'browser')) return false;
  return changes.every(({ file }) => file) ? 'in the files that it loads' : 'how or where it is served';
}

export function renderDiff(
  pagePath: string,
  difference: PageDifference,
  header: ReportPageHeader,
  isWhole = false,
): string {
  const { diff, changes, isHtml } = difference;
  const hasLines = !isOnlyInFiles(difference);
  const content = renderTemplate('diff-view', {
    hasLines,
    hasUnlinedChanges: changes.some(({ kind }) => KINDS[kind].foundIn === 'response'),
    isMoved: header.paths && header.paths.after !== pagePath,
    oldPath: header.paths && header.paths.before !== pagePath && displayPath(header.paths.before),
    elsewhere: describeNonHtmlChanges(changes),
    shots: difference.shots?.length && embedJson<'shots'>(difference.shots),
    blocks: layOutDiff(diff, isWhole),
    cards: embedJson<'cards'>(changes.slice(0, MAX_CARDS).map(toCard)),
    changeCount: changes.length,
    wholeView: `../views/${pathHash(pagePath)}.whole.html`,
  });
  return renderView(isWhole ? 'whole' : 'diff', pagePath, isHtml && hasLines, header, content);
}

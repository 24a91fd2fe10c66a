// Renders `report.html`, the report's first page.

import { pathHash } from '../base/hash.js';
import { bothSides, SIDES } from '../base/sides.js';
import { escapeControlCharacters, formatTime, plural } from '../base/text-helpers.js';
import type { WordDiff } from '../compare/word-diff-for-display.js';
import type { Run } from '../review/results-file.js';
import { findNewRedirect, RESULTS, type Verdict } from '../review/verdict.js';
import { type OverviewData, packRow } from './browser-data-format.js';
import { buildHeadlines, buildReviewState, countOwnChanges } from './build-acceptance-status.js';
import { chooseGroupCrop, findCroppedPages } from './choose-group-crop.js';
import { showInvisibles } from './highlight-words.js';
import { describeMove, displayPath, getSidePaths, liveUrl, type ReportPageHeader, toCard } from './page-diff-html.js';
import { bundleScript, bundleStyles, embedJson, renderStateScript, renderTemplate } from './render-templates.js';
import { describePageOrigins, SEVERITY_NAMES } from './summary-phrases.js';

/** Where scripts do not run, as under Jenkins's default policy, the overview is a static list of this many rows. */
const MAX_NO_SCRIPT_ROWS = 500;
/** Further warnings are folded, so that the groups start within two screens. */
const MAX_WARNINGS_UNDER_GALLERY = 2;

export function buildPageContext({ title, sides }: Pick<Run, 'title' | 'sides'>): ReportPageHeader {
  return { title: title ?? 'SiteDiff report', links: bothSides((side) => sides[side].link) };
}

export function renderRunScript(verdict: Verdict, directory: string): string {
  return renderStateScript(buildReviewState(verdict, directory));
}

export interface OverviewOptions {
  directory: string;
  /** The folder of the diffs, relative to the overview. */
  diffs: string;
  /** For a report in one file: each page's diff, in a `template` element. */
  embeddedDiffs?: string;
  /** For a report in one file: the images as `data:` URLs, by file name. */
  embeddedImages?: Record<string, string>;
}

/** Where an edit has no letter or digit, characters such as a no-break space are spelled out so that it can be seen. */
function escapeProse(prose: WordDiff): WordDiff {
  return prose.map((text, index) =>
    index % 3 === 0 || /[\p{L}\p{N}]/u.test(text) ? escapeControlCharacters(text) : showInvisibles(['', text])[1],
  );
}

function buildOverviewData(verdict: Verdict, diffs: string): OverviewData {
  const { run, changes, groups } = verdict;
  const changeIndexes = new Map(changes.map(({ id }, index) => [id, index]));
  const ownChangeCounts = countOwnChanges(verdict);
  const { links } = buildPageContext(run);
  return {
    pages: run.pages.map((page, index) => {
      const path = displayPath(page.path);
      const redirect = findNewRedirect(page, run);
      const [before, after] = page.pictures ?? [];
      const notes = [describeMove(page), page.message, redirect && `Now redirects to ${redirect}`];
      return packRow('page', {
        path,
        outcome: page.outcome,
        hash: page.outcome === 'changed' ? pathHash(page.path) : '',
        ownChangeCount: ownChangeCounts[index],
        changeCount: page.changes.length,
        note: escapeControlCharacters(notes.filter(Boolean).join('. ')),
        rawPath: path === page.path ? '' : page.path,
        movedPaths: (page.movedTo ?? page.movedFrom) ? getSidePaths(page) : null,
        thumbnails: after ? packRow('imageNames', { before, after }) : null,
      });
    }),
    changes: changes.map((change) => [toCard(change), change.pages]),
    groups: groups.map((group) =>
      packRow('group', {
        id: group.id,
        title: escapeControlCharacters(group.title),
        severity: group.stake,
        changeIndexes: group.changes.flatMap((id) => changeIndexes.get(id) ?? []),
        prose: group.prose ? escapeProse(group.prose) : null,
        location: escapeControlCharacters(group.place ?? ''),
        notInProse: group.unshown?.length ? group.unshown : null,
        croppedChange: chooseGroupCrop(group) ?? null,
        swatches: group.swatches?.length ? group.swatches : null,
      }),
    ),
    croppedPages: findCroppedPages(run),
    severityNames: SEVERITY_NAMES,
    links: bothSides((side) => (liveUrl(links[side], '/') ? links[side] : links[side] !== false)),
    prefersStoredPage: bothSides((side) => run.sides[side].stored.length > 0 || !liveUrl(links[side], '/')),
    diffs,
  };
}

export function renderOverview(
  verdict: Verdict,
  { directory, diffs, embeddedDiffs = '', embeddedImages }: OverviewOptions,
): string {
  const { run, results, counts, failures, changes, groups } = verdict;
  const frame = buildPageContext(run);
  const pagesByResult = RESULTS.flatMap((result) =>
    run.pages
      .filter((_, index) => results[index] === result)
      .slice(0, MAX_NO_SCRIPT_ROWS)
      .map((page) => ({ page, result })),
  );
  const isCrowded = run.warnings.length > MAX_WARNINGS_UNDER_GALLERY + 1 && run.pages.some(({ pictures }) => pictures);
  const warningCount = isCrowded ? MAX_WARNINGS_UNDER_GALLERY : run.warnings.length;
  const open = groups.filter(({ accepted }) => !accepted);
  return renderTemplate('overview', {
    title: frame.title,
    details: run.details,
    warnings: run.warnings.slice(0, warningCount),
    foldedWarnings: run.warnings.slice(warningCount),
    time: formatTime(run.startedAt),
    passed: failures === 0,
    ...buildHeadlines(verdict),
    noScriptGroups: open.slice(0, MAX_NO_SCRIPT_ROWS).map(({ id, title, pages }) => ({
      id,
      title: escapeControlCharacters(title),
      pages: plural(pages.length, 'page'),
    })),
    groupCount: groups.length,
    sides: SIDES.map((name) => {
      const { link, base, note } = run.sides[name];
      return {
        name,
        note,
        url: link,
        href: liveUrl(link, '/'),
        taken: describePageOrigins(run.sides[name], run.startedAt, link === base),
      };
    }),
    counts: RESULTS.map((result) => ({ result, count: counts[result] })),
    changeCount: changes.length,
    pageCount: results.length,
    siteWideCount: changes.filter(({ isSiteWide }) => isSiteWide).length,
    noScriptRows: pagesByResult.slice(0, MAX_NO_SCRIPT_ROWS).map(({ page, result }) => ({
      result,
      path: displayPath(page.path),
      message: page.message,
      diff: page.outcome === 'changed' && !embeddedDiffs && `${diffs}/${pathHash(page.path)}.html`,
      ...bothSides((side) => liveUrl(frame.links[side], getSidePaths(page)[side])),
    })),
    data: embedJson<'data'>(buildOverviewData(verdict, diffs)),
    stateScript: renderRunScript(verdict, directory),
    stylesheet: bundleStyles(),
    script: bundleScript(),
    embeddedDiffs,
    diffs,
    embeddedImages: embeddedImages && embedJson<'pictures'>(embeddedImages),
  });
}

// Renders `report.html`, the report's first page.

import { pathHash } from '../base/hash.js';
import { bothSides, SIDES } from '../base/sides.js';
import { formatTime, plural, showControls } from '../base/text.js';
import type { Prose } from '../compare/prose.js';
import type { Run } from '../review/run.js';
import { newRedirect, RESULTS, type Verdict } from '../review/verdict.js';
import { showInvisibles } from './marks.js';
import { describeMove, displayPath, type Frame, liveUrl, sidePaths, toCard } from './page-files.js';
import { buildHeadline, buildReviewState, countOwnChanges } from './review-state.js';
import { type OverviewData, packRow } from './script-data.js';
import { embedJson, render, renderStateScript, script, stylesheet } from './templates.js';
import { describeTaking, STAKE_NAMES } from './wording.js';

/** Where scripts do not run, as under Jenkins's default policy, the overview is a static list of this many rows. */
const MAX_NO_SCRIPT_ROWS = 500;

export function frameOf({ title, sides }: Pick<Run, 'title' | 'sides'>): Frame {
  return { title: title ?? 'SiteDiff report', links: bothSides((side) => sides[side].link) };
}

export function sharedScript(verdict: Verdict, directory: string): string {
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
function escapeProse(prose: Prose): Prose {
  return prose.map((text, index) =>
    index % 3 === 0 || /[\p{L}\p{N}]/u.test(text) ? showControls(text) : showInvisibles(['', text])[1],
  );
}

function buildOverviewData(verdict: Verdict, diffs: string): OverviewData {
  const { run, changes, groups } = verdict;
  const changeIndexes = new Map(changes.map(({ id }, index) => [id, index]));
  const ownChangeCounts = countOwnChanges(verdict);
  const { links } = frameOf(run);
  return {
    pages: run.pages.map((page, index) => {
      const path = displayPath(page.path);
      const redirect = newRedirect(page, run);
      const notes = [describeMove(page), page.message, redirect && `Now redirects to ${redirect}`];
      return packRow('page', {
        path,
        outcome: page.outcome,
        hash: page.outcome === 'changed' ? pathHash(page.path) : '',
        ownChangeCount: ownChangeCounts[index],
        changeCount: page.changes.length,
        note: showControls(notes.filter(Boolean).join('. ')),
        rawPath: path === page.path ? '' : page.path,
        movedPaths: (page.movedTo ?? page.movedFrom) ? sidePaths(page) : null,
      });
    }),
    changes: changes.map((change) => [toCard(change), change.pages]),
    groups: groups.map((group) =>
      packRow('group', {
        id: group.id,
        title: showControls(group.title),
        severity: group.stake,
        changeIndexes: group.changes.flatMap((id) => changeIndexes.get(id) ?? []),
        prose: group.prose ? escapeProse(group.prose) : null,
        location: showControls(group.place ?? ''),
        notInProse: group.unshown?.length ? group.unshown : null,
      }),
    ),
    severityNames: STAKE_NAMES,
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
  const frame = frameOf(run);
  const pagesByResult = RESULTS.flatMap((result) =>
    run.pages
      .filter((_, index) => results[index] === result)
      .slice(0, MAX_NO_SCRIPT_ROWS)
      .map((page) => ({ page, result })),
  );
  const open = groups.filter(({ accepted }) => !accepted);
  return render('overview', {
    title: frame.title,
    details: run.details,
    warnings: run.warnings,
    time: formatTime(run.startedAt),
    passed: failures === 0,
    headline: buildHeadline(verdict),
    subline: open.length > 0 ? `${plural(open.length, 'group')} to review` : '',
    noScriptGroups: open
      .slice(0, MAX_NO_SCRIPT_ROWS)
      .map(({ id, title, pages }) => ({ id, title: showControls(title), pages: plural(pages.length, 'page') })),
    groupCount: groups.length,
    sides: SIDES.map((name) => {
      const { link, base, note } = run.sides[name];
      return {
        name,
        note,
        url: link,
        href: liveUrl(link, '/'),
        taken: describeTaking(run.sides[name], run.startedAt, link === base),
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
      ...bothSides((side) => liveUrl(frame.links[side], sidePaths(page)[side])),
    })),
    data: embedJson<'data'>(buildOverviewData(verdict, diffs)),
    stateScript: sharedScript(verdict, directory),
    stylesheet: stylesheet(),
    script: script(),
    embeddedDiffs,
    diffs,
    embeddedImages: embeddedImages && embedJson<'pictures'>(embeddedImages),
  });
}

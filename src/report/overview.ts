import { pathHash } from '../base/hash.js';
import { bothSides, SIDES } from '../base/sides.js';
import { formatTime, plural, showControls } from '../base/text.js';
import type { Run } from '../review/run.js';
import { newRedirect, RESULTS, type Verdict } from '../review/verdict.js';
import { showInvisibles } from './marks.js';
import { describeMove, displayPath, type Frame, liveUrl, sidePaths, toCard } from './page-files.js';
import { headline, ownEdits, reviewState } from './review-state.js';
import { render, script, scriptJson, stylesheet } from './templates.js';
import { describeTaking, STAKE_NAMES } from './wording.js';

/** The list that stands in where scripts do not run, as under Jenkins's default policy. */
const PLAIN_ROWS = 500;

export function frameOf({ title, sides }: Pick<Run, 'title' | 'sides'>): Frame {
  return { title: title ?? 'SiteDiff report', links: bothSides((side) => sides[side].link) };
}

/** What a page's own file cannot know when it is written: its neighbours, and how wide its changes are. */
export function sharedScript(verdict: Verdict, directory: string): string {
  return `window.sitediffRun = ${scriptJson(reviewState(verdict, directory))};\n`;
}

export interface OverviewOptions {
  directory: string;
  /** The folder of the diffs, seen from the overview. */
  diffs: string;
  /** The diffs themselves, for a report in one file. */
  articles?: string;
  /** The images themselves, for the same. */
  pictures?: Record<string, string>;
}

export function renderOverview(
  verdict: Verdict,
  { directory, diffs, articles = '', pictures }: OverviewOptions,
): string {
  const { run, results, counts, failures, changes, groups } = verdict;
  const positions = new Map(changes.map(({ id }, position) => [id, position]));
  const frame = frameOf(run);
  const own = ownEdits(verdict);
  const pages = run.pages.map((page, index) => {
    const path = displayPath(page.path);
    const redirect = newRedirect(page, run);
    const note = showControls(
      [describeMove(page), page.message, redirect && `Now redirects to ${redirect}`].filter(Boolean).join('. '),
    );
    const hash = page.outcome === 'changed' ? pathHash(page.path) : '';
    const written = path === page.path ? '' : page.path;
    const moved = (page.movedTo ?? page.movedFrom) && sidePaths(page);
    const row = [path, page.outcome, hash, own[index], page.changes.length, note, written, moved];
    while (!row.at(-1)) row.pop();
    return row;
  });
  const data = {
    pages,
    changes: changes.map((change) => [toCard(change), change.pages]),
    groups: groups.map(({ id, title, stake, changes, prose, place = '', unshown }) => [
      id,
      showControls(title),
      stake,
      changes.map((change) => positions.get(change)),
      prose
        ? prose.map((text, at) =>
            at % 3 === 0 || /[\p{L}\p{N}]/u.test(text) ? showControls(text) : showInvisibles(['', text])[1],
          )
        : 0,
      showControls(place),
      ...(unshown?.length ? [unshown] : []),
    ]),
    stakes: STAKE_NAMES,
    links: bothSides((side) => (liveUrl(frame.links[side], '/') ? frame.links[side] : frame.links[side] !== false)),
    // The live page is no longer the one that was compared, or there is none.
    stored: bothSides((side) => run.sides[side].stored.length > 0 || !liveUrl(frame.links[side], '/')),
    diffs,
  };

  const plain = RESULTS.flatMap((result) =>
    run.pages
      .filter((_, index) => results[index] === result)
      .slice(0, PLAIN_ROWS)
      .map((page) => ({ page, result })),
  );
  const open = groups.filter(({ accepted }) => !accepted);
  return render('overview', {
    title: frame.title,
    details: run.details,
    warnings: run.warnings,
    time: formatTime(run.startedAt),
    passed: failures === 0,
    headline: headline(verdict),
    subline: open.length > 0 ? `${plural(open.length, 'group')} to review` : '',
    plainGroups: open
      .slice(0, PLAIN_ROWS)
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
    plainRows: plain.slice(0, PLAIN_ROWS).map(({ page, result }) => ({
      result,
      path: displayPath(page.path),
      message: page.message,
      diff: page.outcome === 'changed' && !articles && `${diffs}/${pathHash(page.path)}.html`,
      ...bothSides((side) => liveUrl(frame.links[side], sidePaths(page)[side])),
    })),
    data: scriptJson(data),
    shared: sharedScript(verdict, directory),
    stylesheet: stylesheet(),
    script: script(),
    articles,
    diffs,
    pictures: pictures && scriptJson(pictures),
  });
}

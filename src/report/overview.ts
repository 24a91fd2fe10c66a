import { pathHash } from '../base/hash.js';
import { bothSides, SIDES } from '../base/sides.js';
import { formatCount, formatTime, plural, showControls } from '../base/text.js';
import type { Run } from '../review/run.js';
import { type GroupedChange, newRedirect, RESULTS, type Verdict } from '../review/verdict.js';
import { displayPath, type Frame, liveUrl, toCard } from './page-files.js';
import { render, script, scriptJson, stylesheet } from './templates.js';
import { commandLine, describeTaking } from './wording.js';

/** The list that stands in where scripts do not run, as under Jenkins's default policy. */
const PLAIN_ROWS = 500;

export function frameOf({ title, sides }: Pick<Run, 'title' | 'sides'>): Frame {
  return { title: title ?? 'SiteDiff report', links: bothSides((side) => sides[side].link) };
}

/** For each page, how many of its changes are neither site-wide nor accepted. */
function ownEdits({ run, changes }: Verdict): Uint32Array {
  const counts = new Uint32Array(run.pages.length);
  for (const change of changes) if (!change.isSiteWide) for (const page of change.openPages) counts[page]++;
  return counts;
}

/** What a card says of a change besides its values. It leaves out what is usual. */
function factsOf(change: GroupedChange): object {
  const { pages, openPages, occurrences } = change;
  return {
    pageCount: pages.length > 1 ? pages.length : undefined,
    occurrences: occurrences > pages.length ? occurrences : undefined,
    isAccepted: change.accepted || undefined,
    isSiteWide: change.isSiteWide || undefined,
    openCount: change.isAcceptedElsewhere ? openPages.length : undefined,
    reason: change.reason || undefined,
  };
}

/** What a page's own file cannot know when it is written: its neighbours, and how wide its changes are. */
export function sharedScript(verdict: Verdict, directory: string): string {
  const own = ownEdits(verdict);
  const pages = verdict.run.pages.flatMap(({ path, outcome, isHtml = false }, index) =>
    outcome === 'changed' ? [[displayPath(path), verdict.results[index], pathHash(path), own[index], +isHtml]] : [],
  );
  const notable = verdict.changes.filter(({ occurrences, reason }) => occurrences > 1 || reason !== undefined);
  const changes = Object.fromEntries(notable.map((change) => [change.id, factsOf(change)]));
  return `window.sitediffRun = ${scriptJson({ pages, changes, command: commandLine('accept {id}', directory) })};\n`;
}

export interface OverviewOptions {
  directory: string;
  /** The folder of the diffs, seen from the overview. */
  diffs: string;
  /** The diffs themselves, for a report in one file. */
  articles?: string;
}

export function renderOverview(verdict: Verdict, { directory, diffs, articles = '' }: OverviewOptions): string {
  const { run, results, counts, failures, changes } = verdict;
  const frame = frameOf(run);
  const own = ownEdits(verdict);
  const pages = run.pages.map((page, index) => {
    const path = displayPath(page.path);
    const redirect = newRedirect(page, run);
    const note = showControls([page.message, redirect && `Now redirects to ${redirect}`].filter(Boolean).join('. '));
    const hash = page.outcome === 'changed' ? pathHash(page.path) : '';
    const row = [
      path,
      results[index],
      hash,
      own[index],
      page.changes.length,
      note,
      path === page.path ? '' : page.path,
    ];
    while (!row.at(-1)) row.pop();
    return row;
  });
  const data = {
    pages,
    changes: changes.map((change) => [toCard(change), change.accepted ? change.pages : change.openPages]),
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
  const open = changes.filter(({ accepted }) => !accepted).length;
  return render('overview', {
    title: frame.title,
    details: run.details,
    warnings: run.warnings,
    time: formatTime(run.startedAt),
    passed: failures === 0,
    headline: headline(verdict),
    subline: open > 0 ? `${plural(open, 'change')} to review` : '',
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
      ...bothSides((side) => liveUrl(frame.links[side], page.path)),
    })),
    data: scriptJson(data),
    shared: sharedScript(verdict, directory),
    stylesheet: stylesheet(),
    script: script(),
    articles,
  });
}

function headline({ results, failures, counts }: Verdict): string {
  const total = plural(results.length, 'page');
  if (failures > 0) return `${formatCount(failures)} of ${total} ${failures === 1 ? 'differs' : 'differ'}`;
  return counts.accepted > 0 ? `Every change on ${total} is accepted` : `No changes on ${total}`;
}

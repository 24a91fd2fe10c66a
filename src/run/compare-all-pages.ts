import type { PageWatcher } from '../aspects/aspect.js';
import { collectRefusalEdits, haveSameAspects } from '../aspects/compare-html-and-aspects.js';
import { PageError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { forEachConcurrently } from '../base/for-each-concurrently.js';
import { type Pair, SIDES } from '../base/sides.js';
import { type Change, type ChangeLocation, createPageChange, rememberChange, WHOLE_PAGE } from '../compare/change.js';
import type { Comparison } from '../compare/compare-pages.js';
import { fingerprint } from '../compare/locate-change.js';
import { createPathMapper } from '../compare/map-old-paths-to-new.js';
import { collectChanges } from '../compare/merge-edits-into-changes.js';
import { getSidePaths } from '../report/page-diff-html.js';
import type { Acceptance } from '../review/match-accepted-changes.js';
import type { PageOutcome, Run } from '../review/results-file.js';
import { createComparedEvent } from '../review/verdict.js';
import { rulesSignature } from '../sanitize/rule-types.js';
import type { Content } from '../site/page-and-failure-types.js';
import { isFailure, isMissing, type Page, toPageRecord } from '../site/page-and-failure-types.js';
import type { ThreadPool } from '../work/thread-pool.js';
import { isMoved } from './apply-path-map.js';
import type { SideReader } from './read-stored-or-live-pages.js';
import type { Observers } from './run-browser-comparisons.js';
import { needsAllPages } from './run-cross-page-aspect-steps.js';
import type { RuleMatchTracker } from './track-rule-matches.js';

export interface ComparePlan {
  paths: string[];
  readers: Pair<SideReader>;
  comparison: Comparison;
  acceptance: Acceptance;
  audit: RuleMatchTracker;
  watchers: PageWatcher[];
  observers: Observers;
  pool: ThreadPool;
  concurrency: number;
  emit: Listener;
}

interface PathComparison {
  outcome: PageOutcome['outcome'];
  changes: Change[];
  spots?: ChangeLocation[][];
  passages?: Run['passages'];
  renames?: PageOutcome['renames'];
  message?: string;
  isHtml?: boolean;
  unifiedDiff?: string;
}

/** Streams the pages through the comparison, and keeps only a small record of each. Results come in path order. */
export async function comparePaths(plan: ComparePlan): Promise<Pick<Run, 'pages' | 'changes' | 'passages'>> {
  const { paths, comparison, pool, emit } = plan;
  const hasSameRules = rulesSignature(comparison.rules.before) === rulesSignature(comparison.rules.after);
  const pages: PageOutcome[] = [];
  const changes = new Map<string, Change>();
  const finishedEarly = new Map<number, PathComparison & Pick<PageOutcome, 'before' | 'after'>>();
  const passages = {};
  const destination = createPathMapper(comparison);
  let done = 0;

  const flushInOrder = (): void => {
    for (let next = finishedEarly.get(pages.length); next; next = finishedEarly.get(pages.length)) {
      finishedEarly.delete(pages.length);
      const { unifiedDiff, passages: pagePassages, ...result } = next;
      Object.assign(passages, pagePassages);
      const ids = result.changes.map((change) => {
        rememberChange(changes, change);
        return changes.get(change.id)?.id ?? change.id;
      });
      const page = { path: paths[pages.length], ...result, changes: ids };
      pages.push(page);
      emit(createComparedEvent(page, plan.acceptance, unifiedDiff));
    }
  };

  await forEachConcurrently(paths, 2 * plan.concurrency + pool.capacity, async (path, index) => {
    const { before, after, ...moveInfo } = await readPair(path, destination(path), plan);
    for (const watcher of plan.watchers) watcher.note(path, { before, after });
    pool.progress = { done: index, total: paths.length };
    const result = await comparePair(getSidePaths({ path, ...moveInfo }), { before, after }, hasSameRules, plan);
    finishedEarly.set(index, { ...result, ...moveInfo, before: toPageRecord(before), after: toPageRecord(after) });
    flushInOrder();
    emit({ type: 'progress', task: 'Comparing', done: ++done, total: paths.length });
  });
  return { pages, changes: [...changes.values()], passages };
}

async function readPair(
  path: string,
  mappedPath: string,
  { readers, comparison }: ComparePlan,
): Promise<Pair<Page> & Pick<PageOutcome, 'movedTo' | 'oldUrl' | 'isNew'>> {
  const movedTo = (await isMoved(path, mappedPath, readers.before)) ? mappedPath : undefined;
  const [before, after] = await Promise.all([readers.before.read(path), readers.after.read(movedTo ?? path)]);
  const oldUrl = movedTo && needsAllPages({ comparison }) && toPageRecord(await readers.after.read(path));
  return {
    before,
    after,
    ...(movedTo && { movedTo }),
    ...(oldUrl && { oldUrl }),
    ...(readers.before.isNew(path) && { isNew: true }),
  };
}

async function comparePair(
  paths: Pair<string>,
  pages: Pair<Page>,
  hasSameRules: boolean,
  { pool, audit, comparison, observers }: ComparePlan,
): Promise<PathComparison> {
  const path = paths.before;
  const { before, after } = pages;
  if (isFailure(before) || isFailure(after)) {
    const result = classifyFailure(path, pages, comparison);
    return result.outcome === 'added' && !isFailure(after) ? tieToContent(result, paths.after, after, pool) : result;
  }
  const isIdentical =
    before.hash === after.hash &&
    before.type === after.type &&
    hasSameRules &&
    path === paths.after &&
    haveSameAspects({ before, after }, comparison);
  try {
    // Observers also see identical pages, to warn of what fails on both sides.
    const observation = await observers.observe(path, { before, after });
    if (isIdentical && !audit.needsEveryPage) return { outcome: 'unchanged', changes: [] };
    const { matched, isHtml, ...compared } = await pool.run('compare', {
      path,
      paths,
      pages: { before, after },
      ...observation,
    });
    audit.note(path, matched, isHtml);
    return compared.changes.length > 0
      ? { outcome: 'changed', isHtml, ...compared }
      : { outcome: 'unchanged', changes: [] };
  } catch (error) {
    if (!(error instanceof PageError)) throw error;
    return isIdentical
      ? { outcome: 'unchanged', changes: [] }
      : { outcome: 'error', changes: [], message: error.message };
  }
}

/** Accepting an added page must cover only what it holds now. */
async function tieToContent(
  added: PathComparison,
  path: string,
  page: Content,
  pool: ComparePlan['pool'],
): Promise<PathComparison> {
  // The page's own hash is the stricter digest, for a page on which the rules fail.
  const content = await pool.run('digest', { path, page }).catch((error) => {
    if (error instanceof PageError) return fingerprint(page.hash);
    throw error;
  });
  return { ...added, spots: [[{ ...WHOLE_PAGE, content }]] };
}

function classifyFailure(path: string, pages: Pair<Page>, comparison: Comparison): PathComparison {
  const causes = SIDES.flatMap((side) => {
    const page = pages[side];
    return isFailure(page) ? [`${side}: ${page.failure}`] : [];
  });
  const message = causes.join('; ');
  const missingSide = causes.length === 1 ? SIDES.find((side) => isMissing(pages[side])) : undefined;
  if (!missingSide) {
    const { changes, spots } = collectChanges(collectRefusalEdits(pages, comparison), { before: '', after: '' });
    return { outcome: 'error', changes, ...(changes.length > 0 && { spots }), message };
  }
  const outcome = missingSide === 'before' ? 'added' : 'removed';
  return { outcome, changes: [createPageChange(outcome, path)], spots: [[WHOLE_PAGE]], message };
}

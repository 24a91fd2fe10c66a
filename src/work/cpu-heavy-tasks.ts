// The work that takes processor time. Each task is a function of plain data, so that any thread can do it.

import type { ComparePage, DigestPage, Observation } from '../aspects/aspect.js';
import { createComparer, createDigester } from '../aspects/compare-html-and-aspects.js';
import { isJourneyStep, toStepComparison } from '../aspects/journey-steps.js';
import { PageError } from '../base/errors.js';
import { writeFile } from '../base/files.js';
import { bothSides, type Pair } from '../base/sides.js';
import type { Change, ChangeLocation, Edit } from '../compare/change.js';
import type { Comparison, PageDifference } from '../compare/compare-pages.js';
import { diffLines } from '../compare/line-diff.js';
import { prependEdits } from '../compare/prepend-edits-to-page-diff.js';
import { detectContentKinds } from '../compare/sanitize-page-pair.js';
import type { WordDiff } from '../compare/word-diff-for-display.js';
import { findLinks, type LinkJob, type PageLinks } from '../crawl/find-links.js';
import { diffFile, isOnlyInFiles, type ReportPageHeader, renderDiff } from '../report/page-diff-html.js';
import { EXTRA_VIEWS, renderExtraView } from '../report/render-text-structure-whole-views.js';
import { formatPageDiff } from '../report/unified-diff.js';
import type { Rule } from '../sanitize/rule-types.js';
import { decodePage } from '../site/decode-body.js';
import type { Content } from '../site/page-and-failure-types.js';
import { BodyStore } from '../snapshot/body-store.js';

/** What all tasks of a run share. */
export interface TaskContext {
  comparison: Comparison;
  /** The project folder, which has the stored bodies. */
  directory: string;
  frame: ReportPageHeader;
  /** The project folder, if a file is to be written for each changed page. */
  diffsIn?: string;
  wantsUnifiedDiff?: boolean;
}

export interface PagesJob {
  path: string;
  pages: Pair<Content>;
  /** The page's path on each side, if it has moved. */
  paths?: Pair<string>;
}

export interface CompareOutput {
  changes: Change[];
  spots?: ChangeLocation[][];
  passages?: Record<string, WordDiff>;
  renames?: Record<string, string>;
  isHtml: boolean;
  isOnlyInFiles?: true;
  pictures?: string[];
  unifiedDiff?: string;
  /** Where in the config each rule that matched is written. */
  matched: Pair<string[]>;
}

const comparers = new WeakMap<TaskContext, ComparePage>();

/** Each thread keeps one comparer for a run, because the comparer caches what many pages share. */
function getComparer(context: TaskContext): ComparePage {
  const comparer = comparers.get(context) ?? createComparer(context.comparison, new BodyStore(context.directory));
  comparers.set(context, comparer);
  return comparer;
}

function compare(
  { path, paths, pages, edits = [], shots }: PagesJob & Partial<Observation>,
  context: TaskContext,
  ruleMs: number,
): CompareOutput {
  const places = bothSides(() => new Set<string>());
  const observers = bothSides((side) => ({ matched: (rule: Rule) => void places[side].add(rule.place) }));
  const found = prependEdits(getComparer(context)(path, pages, { observers, ruleMs }), edits);
  const difference = found && { ...found, shots };
  const isHtml = Object.values(detectContentKinds(pages)).every((kind) => kind === 'html');
  return {
    ...saveDifference({ path, paths }, difference, context),
    isHtml,
    matched: bothSides((side) => [...places[side]]),
  };
}

/** Reports edits that were found without comparing the two pages, such as a page's move. */
function describe(
  { path, paths, pages, edits, showsText }: PagesJob & { edits: Edit[]; showsText: boolean },
  context: TaskContext,
): CompareOutput {
  const diff = diffLines(
    bothSides((side) => (showsText ? decodePage(pages[side]) : '')),
    false,
  );
  const difference = prependEdits({ diff, isHtml: false, changes: [], spots: [], passages: {} }, edits);
  return { ...saveDifference({ path, paths }, difference, context), isHtml: false, matched: { before: [], after: [] } };
}

/** Writes a changed page's diff file, and returns the small record that the run keeps. */
function saveDifference(
  { path, paths }: Omit<PagesJob, 'pages'>,
  difference: PageDifference | undefined,
  context: TaskContext,
): Omit<CompareOutput, 'isHtml' | 'matched'> {
  if (!difference) return { changes: [] };
  if (context.diffsIn !== undefined)
    writeFile(diffFile(context.diffsIn, path), renderDiff(path, difference, { ...context.frame, paths }));
  const { changes, spots, passages, renames } = difference;
  return {
    changes,
    spots,
    passages,
    renames,
    pictures: difference.shots?.flatMap(({ before, after }) => [before, after]),
    ...(isOnlyInFiles(difference) && { isOnlyInFiles: true }),
    unifiedDiff: context.wantsUnifiedDiff ? formatPageDiff(path, difference) : undefined,
  };
}

function renderViews(
  { path, paths, pages, isHtml, changes }: PagesJob & { isHtml: boolean; changes?: Change[] },
  context: TaskContext,
): Record<string, string> {
  const comparison = isJourneyStep(pages.after) ? toStepComparison(context.comparison) : context.comparison;
  const wanted = EXTRA_VIEWS.filter((view) => isHtml || view === 'whole');
  return Object.fromEntries(
    wanted.map((view) => [
      view,
      renderExtraView(view, path, pages, comparison, { ...context.frame, paths }, changes) ?? '',
    ]),
  );
}

const digesters = new WeakMap<TaskContext, DigestPage>();

function digest({ path, page }: { path: string; page: Content }, context: TaskContext, ruleMs: number): string {
  const digester = digesters.get(context) ?? createDigester(context.comparison, new BodyStore(context.directory));
  digesters.set(context, digester);
  return digester(path, page, { ruleMs });
}

const TASKS = { compare, describe, digest, views: renderViews, links: (job: LinkJob): PageLinks => findLinks(job) };

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;

export function runTask(name: TaskName, job: unknown, context: TaskContext | undefined, ruleMs: number): unknown {
  try {
    return TASKS[name](job as never, context as TaskContext, ruleMs);
  } catch (error) {
    // The stack, a string or an array ran out of room: the page is at fault, and the run can go on.
    throw error instanceof RangeError
      ? new PageError(`the page is too large or too deeply nested (${error.message})`)
      : error;
  }
}

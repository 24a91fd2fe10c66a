// Tries candidates, narrowest first, until one hides the change on its pages and harms no other.

import { createComparer } from '../../aspects/compare-html-and-aspects.js';
import type { Change } from '../../compare/change.js';
import type { PageOutcome, Run } from '../../review/results-file.js';
import { matchesPath } from '../../sanitize/rules-for-path.js';
import type { BodyStore } from '../../snapshot/body-store.js';
import { choosePathPattern } from '../writing/build-page-path-regex.js';
import { combineDrafts, generateCandidates, type RuleCandidate } from './combine-draft-rules.js';
import { draftLineRules } from './draft-masking-rules.js';
import { applyPastedRules, formatForPasting } from './format-and-apply-offered-rule.js';
import { loadComparedBodies, loadContents, samplePages, wasCompared } from './load-stored-pages.js';
import { type ChangeOccurrence, locateChange } from './locate-change-in-page.js';
import { type PageTrial, tryOnPage, unlessTooSlow } from './try-rule-on-page.js';

export interface TrialResults {
  trials: PageTrial[];
  /** How many pages could be tried. On a large run, `trials` covers only a sample. */
  pages: number;
}

export interface TestedRule extends RuleCandidate {
  yaml: string;
  path?: string;
  /** The trials on the pages that have the change. */
  own: TrialResults;
  /** The trials on the other pages that the rule applies to. */
  others: TrialResults;
  /** The trials of the rule without its `path`, on the changed pages that `path` leaves out. */
  beyond?: TrialResults;
}

/** How many bytes of one side's pages are compared again: a few seconds' work. */
const MAX_TRIAL_BYTES = 24e6;
const MAX_BYTES_BEYOND_PATH = 3e6;
const MAX_MODEL_PAGES = 6;

export class RuleSearch {
  private readonly known: Map<string, Change>;
  private readonly compared: PageOutcome[];
  private readonly own: PageOutcome[];
  /** The pages that rules are drafted from, with the change's occurrences; undefined for a file that is not HTML. */
  private readonly models = new Map<PageOutcome, ChangeOccurrence[] | undefined>();
  /** The pages on which a candidate failed. The next is likely to fail there too, so they come first. */
  private readonly failedPages = new Set<PageOutcome>();

  constructor(
    private readonly run: Run,
    private readonly bodies: BodyStore,
    private readonly change: Change,
  ) {
    this.known = new Map(run.changes.map((one) => [one.id, one]));
    this.compared = run.pages.filter(wasCompared);
    this.own = this.compared.filter(({ changes }) => changes.includes(change.id));
  }

  find(): TestedRule | undefined {
    if (this.own.length === 0) return undefined;
    this.addModel(this.own[0]);
    const tried = new Set<string>();
    for (let modelled = 0; modelled < this.models.size; ) {
      modelled = this.models.size;
      for (const candidate of this.candidates()) {
        const key = JSON.stringify(candidate.rules);
        const found = !tried.has(key) && this.attempt(candidate);
        if (found) return found;
        tried.add(key);
        // A page has the change in a new place, so the narrow candidates get another turn.
        if (this.models.size > modelled) break;
      }
    }
    return undefined;
  }

  private addModel(page: PageOutcome): void {
    this.models.set(
      page,
      locateChange(this.change, page.path, loadComparedBodies(page, this.bodies), this.run.comparison),
    );
  }

  private get isHtml(): boolean {
    return this.models.get(this.own[0]) !== undefined;
  }

  private *candidates(): Iterable<RuleCandidate> {
    yield* generateCandidates([...this.models.values()].flatMap((occurrences) => occurrences ?? []));
    if (this.isHtml && this.run.comparison.mode !== 'text') return;
    yield* draftLineRules(this.change, this.isHtml).flatMap((drafts) => combineDrafts(drafts) ?? []);
  }

  private attempt(candidate: RuleCandidate): TestedRule | undefined {
    const total = this.run.isPartial ? (this.run.sitePages ?? Infinity) : this.compared.length;
    const path = choosePathPattern(
      this.own.map((page) => page.path),
      total,
      this.isHtml,
    );
    const yaml = formatForPasting(candidate.rules.map((rule) => ({ ...rule, path })));
    const pattern = path === undefined ? undefined : { source: path, flags: '' };
    const isInScope = (page: PageOutcome): boolean => !pattern || matchesPath(pattern, page.path);
    const rest = this.compared.filter(({ changes }) => !changes.includes(this.change.id));
    const inScope = rest.filter(isInScope);
    const ownShare = Math.max(0.5, this.own.length / (this.own.length + inScope.length));

    if (!this.tryOnPages([...new Set([...this.models.keys(), ...this.failedPages])], yaml, Infinity)) return undefined;
    const own = this.tryOnPages(this.own, yaml, MAX_TRIAL_BYTES * ownShare);
    const othersShare = own && inScope.length / (inScope.length + own.trials.length);
    const others = own && this.tryOnPages(inScope, yaml, MAX_TRIAL_BYTES * (othersShare ?? 1));
    if (!own || !others) return undefined;
    const outside = this.isHtml ? rest.filter((page) => page.outcome === 'changed' && !isInScope(page)) : [];
    const beyond =
      outside.length > 0
        ? this.tryOnPages(outside, formatForPasting(candidate.rules), MAX_BYTES_BEYOND_PATH)
        : undefined;
    return { ...candidate, yaml, path, own, others, beyond };
  }

  /** Undefined if the rule fails on a page. */
  private tryOnPages(pages: PageOutcome[], yaml: string, bytes: number): TrialResults | undefined {
    const comparison = applyPastedRules(this.run.comparison, yaml);
    const withAspects = comparison.also?.length ? createComparer(comparison, this.bodies) : undefined;
    const trials: PageTrial[] = [];
    for (const page of samplePages(pages, this.bodies, bytes)) {
      const bodies = loadComparedBodies(page, this.bodies);
      const trial = unlessTooSlow(() => {
        const all = withAspects && (withAspects(page.path, loadContents(page, this.bodies), {})?.changes ?? []);
        return tryOnPage(page, bodies, comparison, this.change.id, this.known, all);
      });
      if (trial?.isSound) {
        trials.push(trial);
        continue;
      }
      this.failedPages.add(page);
      const isNewModel = page.changes.includes(this.change.id) && !this.models.has(page);
      if (isNewModel && this.models.size < MAX_MODEL_PAGES) this.addModel(page);
      return undefined;
    }
    return { trials, pages: pages.length };
  }
}

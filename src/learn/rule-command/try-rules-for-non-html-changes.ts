// Tries the rules that could hide one of an aspect's changes. Nothing is shown untried.

import type { PairedFile, RuleOffer } from '../../aspects/aspect.js';
import { createComparer, createFilePairer } from '../../aspects/compare-html-and-aspects.js';
import { ALL_ASPECTS } from '../../aspects/table.js';
import { listSome, plural } from '../../base/text-helpers.js';
import type { Change } from '../../compare/change.js';
import type { PageOutcome, Run } from '../../review/results-file.js';
import type { BodyStore } from '../../snapshot/body-store.js';
import { buildFilePattern, matchFileNames } from '../writing/build-file-name-regex.js';
import { formatYaml } from '../writing/format-rules-as-yaml.js';
import { type AcceptableChange, describeUnchanged, explainNoRule, type RuleAdvice } from './describe-offered-rule.js';
import { draftFileMasks } from './draft-rules-for-asset-files.js';
import { findMaskedEqualValues, readFileTexts } from './find-equal-values-a-rule-hides.js';
import { applyPastedRules } from './format-and-apply-offered-rule.js';
import { loadContents, samplePages, wasCompared } from './load-stored-pages.js';
import { unlessTooSlow } from './try-rule-on-page.js';

const MAX_TRIAL_BYTES = 2e6;
/** One edit may be in several bundles. */
const MAX_FILES = 20;

interface OfferTrial {
  /** The other changes that are gone, and those among them that may be back under a new id. */
  hidden: Set<string>;
  renamed: Set<string>;
}

/** Undefined if no aspect takes the change for its own. */
export function ruleFromAspects(run: Run, bodies: BodyStore, change: AcceptableChange): RuleAdvice | undefined {
  return new OfferSearch(run, bodies, change).find();
}

class OfferSearch {
  /** The files that are known to have the change. A trial may show more. */
  private readonly files: PairedFile[] = [];
  private readonly compared: PageOutcome[];

  constructor(
    private readonly run: Run,
    private readonly bodies: BodyStore,
    private readonly change: AcceptableChange,
  ) {
    this.compared = run.pages.filter(wasCompared);
  }

  find(): RuleAdvice | undefined {
    const { run, bodies, change, compared } = this;
    const own = compared.filter(({ changes }) => changes.includes(change.id));
    if (change.file) own.some((page) => this.addFile(page, change.file));
    let sample: PageOutcome[] | undefined;
    for (;;) {
      const known = this.files.length;
      const names = this.files.map((file) => Object.values(file.names).filter(Boolean));
      const files =
        known > 0 ? { pattern: buildFilePattern(names.map(matchFileNames)), names: names.flat() } : undefined;
      const [found] = ALL_ASPECTS.flatMap((aspect) => aspect.offerRules?.(change, { run, store: bodies, files }) ?? []);
      if (!found) return undefined;
      const others = compared.filter(({ changes }) => !changes.includes(change.id));
      sample ??= [own, others].flatMap((pages) => samplePages(pages, bodies, MAX_TRIAL_BYTES));
      const texts = this.files[0]?.texts && unlessTooSlow(() => readFileTexts(this.files[0], run.comparison));
      for (const offer of [...(files && texts ? draftFileMasks(change, texts, files.pattern) : []), ...found.offers]) {
        const yaml = formatYaml(offer.config, 'pasting');
        const trial = this.tryOffer(offer, yaml, sample);
        if (trial) return this.describe(offer, yaml, trial, sample);
        if (this.files.length > known) break;
      }
      if (this.files.length === known) return explainNoRule(change, found.fallback);
    }
  }

  private pairFiles(page: PageOutcome): PairedFile[] {
    return createFilePairer(this.run.comparison, this.bodies)?.(page.path, loadContents(page, this.bodies)) ?? [];
  }

  /** Whether the page has a file of this name that was not known yet. */
  private addFile(page: PageOutcome, name: string | undefined): boolean {
    const isNamed = ({ names }: PairedFile): boolean => (names.after ?? names.before) === name;
    const file =
      name && this.files.length < MAX_FILES && !this.files.some(isNamed) && this.pairFiles(page).find(isNamed);
    return !!file && this.files.push(file) > 0;
  }

  /** Undefined if the change stays on a page, or another comes. */
  private tryOffer(offer: RuleOffer, yaml: string, sample: PageOutcome[]): OfferTrial | undefined {
    const { run, bodies, change } = this;
    const compare = createComparer(offer.comparison ?? applyPastedRules(run.comparison, yaml), bodies);
    const trial: OfferTrial = { hidden: new Set(), renamed: new Set() };
    for (const page of sample) {
      const left = unlessTooSlow(() => compare(page.path, loadContents(page, bodies), {})?.changes ?? []);
      const stays = left?.find(({ id }) => id === change.id);
      if (stays) this.addFile(page, stays.file);
      if (!left || stays) return undefined;
      const gone = page.changes.filter((id) => id !== change.id && !left.some((other) => other.id === id));
      const added = left.filter(({ id }) => !page.changes.includes(id));
      // An edit of a script is shown with the code around it, so a mask nearby gives it a new id.
      const isScriptEdit = ({ kind }: Change): boolean => kind === 'script' && !offer.comparison;
      if (added.length > gone.length || !added.every(isScriptEdit)) return undefined;
      for (const id of gone) trial[added.length === gone.length ? 'renamed' : 'hidden'].add(id);
    }
    return trial;
  }

  private describe(offer: RuleOffer, yaml: string, trial: OfferTrial, sample: PageOutcome[]): RuleAdvice {
    const { id, acceptCommand } = this.change;
    const [alsoHides, renamed] = [[...trial.hidden], [...trial.renamed]];
    const isSampled = sample.length < this.compared.length;
    const masks = offer.config.sanitization;
    const unchanged = masks && findMaskedEqualValues(masks, sample, this.run.comparison, this.bodies);
    const summary = [
      ...offer.sentences,
      `Tried on ${isSampled ? 'a sample of ' : ''}${plural(sample.length, 'page')}: the change is gone, and no new change appears.`,
    ];
    if (alsoHides.length > 0)
      summary.push(`It also hides ${plural(alsoHides.length, 'other change')}: ${listSome(alsoHides, 5)}.`);
    // An exclusion is not harmless just because its files have no other change today.
    else if (masks) summary.push('It hides no other change there.');
    if (unchanged) summary.push(...describeUnchanged(unchanged, isSampled, 'file'));
    if (renamed.length > 0)
      summary.push(
        `${plural(renamed.length, 'change')} beside it will be listed under a new id: ${listSome(renamed)}.`,
      );
    if (this.run.isPartial)
      summary.push('The last diff had only some of the paths, so the rule may hide more on the others.');
    summary.push(`A later edit in that place will pass unseen. If this was one edit, "${acceptCommand}" is safer.`);
    return { id, yaml, summary, alsoHides, unchangedPlaces: unchanged?.length ?? offer.otherFiles ?? 0, isSampled };
  }
}

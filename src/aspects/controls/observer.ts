import { ExampleList } from '../../base/example-list.js';
import { bothSides, type Pair, SIDES } from '../../base/sides.js';
import { plural } from '../../base/text-helpers.js';
import type { Control, PageControls } from '../../browser/control-types.js';
import { listControls } from '../../browser/in-page/controls/list-controls.js';
import type { Edit } from '../../compare/change.js';
import { getBrowserSettings } from '../../replay/browser-settings.js';
import { haveSameInputs, type Recording } from '../../replay/recording-format.js';
import type { CountedWarning } from '../../review/warnings-with-page-counts.js';
import { detectContentKind } from '../../site/decode-body.js';
import type { Content } from '../../site/page-and-failure-types.js';
import type { Observation, ObserveContext, Observer } from '../aspect.js';
import { onBothSides } from '../look/compare-screenshots.js';
import { UnusedRules } from '../look/skip-drawing-for-unused-css.js';
import {
  comparePresses,
  findsDifference,
  fingerprintFindings,
  type PressComparison,
  UnfinishedPress,
  withoutVerdict,
} from './compare-presses.js';
import { createControlEdit, nameControl } from './create-control-edit.js';
import { createRestingTest } from './diff-shown-styles.js';
import { PageHtml } from './find-reported-differences.js';
import { type Finding, judgePress } from './judge-press.js';
import { createPairOpener, type OpenPage, type OpenPagePair } from './open-page-pair.js';
import { type ControlPair, choosePairsToPress, isComplete, pairControls, pickControl } from './pair-controls.js';
import { CodeWords, mayRunScripts } from './read-page-code.js';
import { haveSameFilesOnPress, loadControlsRecordings, selectForPress } from './recording-format.js';
import { PressInputs, SharedPresses } from './share-presses.js';

interface PressedPage {
  lists: Pair<PageControls>;
  pairs: ControlPair[];
  comparisons: Map<ControlPair, PressComparison>;
}

/** Presses the controls of both versions of each page, from what is stored, and says which do something else. */
export class ControlsObserver implements Observer {
  private readonly shared = new SharedPresses();
  private readonly codeWords: CodeWords;
  private readonly unusedRules: UnusedRules;
  private readonly drawsPages: boolean;
  /** The label of each control that was pressed, once for each press. */
  private readonly pressed: string[] = [];
  private readonly unjudged = new ExampleList('These controls could not be judged');
  private readonly unpressed = new ExampleList('Not pressed, as their pages have too many controls');
  private readonly unstored = new ExampleList(
    'Compared only by name, as these files that controls load are not stored',
  );

  constructor(private readonly context: ObserveContext) {
    this.codeWords = new CodeWords(context.store);
    this.unusedRules = new UnusedRules(context.store);
    this.drawsPages = !!context.comparison.also?.includes('look');
  }

  async observe(path: string, pages: Pair<Content>): Promise<Observation> {
    const { browser, comparison } = this.context;
    if (SIDES.some((side) => detectContentKind(pages[side]) !== 'html')) return { edits: [] };
    const stored = loadControlsRecordings(this.context, pages);
    const isScripted = mayRunScripts(stored.after, pages.after);
    const areAlike =
      haveSameInputs(stored.before, stored.after) || (!isScripted && this.unusedRules.areAllThatDiffers(stored));
    if (areAlike && haveSameFilesOnPress(stored)) return { edits: [] };

    const html = new PageHtml(path, pages, comparison);
    const edits: Edit[] = [];
    for (const viewport of getBrowserSettings(comparison).viewports) {
      const recordings = bothSides((side) => selectForPress(stored[side], viewport));
      const open = createPairOpener(this.context, path, recordings, viewport);
      const page = await browser.runQueued(() => this.pressAll(open, viewport));
      edits.push(...this.judgePage(page, { path, viewport, html, recordings }));
    }
    return { edits };
  }

  tallies(): CountedWarning[] {
    const labels = [...new Set(this.pressed)].map((label) => `"${label}"`);
    const subject = `Pressed ${plural(this.pressed.length, 'control')} on both sides, counting each viewport`;
    const lists = [this.unjudged, this.unpressed, this.unstored].map((list) => list.toWarning());
    return [{ kind: 'list', subject, paths: labels }, ...lists];
  }

  private async pressAll(open: OpenPagePair, viewport: string): Promise<PressedPage> {
    const comparisons: PressedPage['comparisons'] = new Map();
    let found!: Pick<PressedPage, 'lists' | 'pairs'> & { inputs: PressInputs; chosen: Pair<Control>[] };
    const isVolatile = (): boolean => SIDES.some((side) => found.lists[side].isVolatile);

    // The pages that were opened to find the controls are still fresh for one press.
    let first: { pair: Pair<Control>; done: Promise<PressComparison> } | undefined;
    await open(async (pages) => {
      const lists = await onBothSides((side) => pages[side].tab.run(listControls, { withStyles: this.drawsPages }));
      const pairs = await pairControls(pages, lists);
      const chosen = choosePairsToPress(pairs.filter(isComplete));
      found = { lists, pairs, chosen, inputs: new PressInputs(pages, lists, viewport, this.codeWords) };
      const pair = isVolatile() ? undefined : chosen.find((one) => this.shared.isNew(found.inputs, one));
      if (!pair) return;
      const pressing = this.press(pages, pair);
      first = { pair, done: this.shared.findOrPress(found.inputs, pair, () => pressing.catch(toComparison)) };
      await Promise.all([pressing, first.done]);
    }).catch(toComparison);
    if (first) comparisons.set(first.pair, await first.done);

    for (const pair of found.chosen.filter((one) => !comparisons.has(one))) {
      const pressOnFreshPages = async (): Promise<PressComparison> => {
        const comparison = await open((pages) => this.press(pages, pair)).catch(toComparison);
        if (!isVolatile() || !findsDifference(comparison)) return comparison;
        // On a page that keeps moving, a difference may be chance.
        const second = await open((pages) => comparePresses(pages, pair)).catch(toComparison);
        const isSteady = fingerprintFindings(second) === fingerprintFindings(comparison);
        return isSteady ? comparison : withoutVerdict('it does something else each time');
      };
      comparisons.set(pair, await this.shared.findOrPress(found.inputs, pair, pressOnFreshPages));
    }
    return { ...found, comparisons };
  }

  private press(pages: Pair<OpenPage>, controls: Pair<Control>): Promise<PressComparison> {
    this.pressed.push(nameControl(controls.before));
    return comparePresses(pages, controls, this.context.keepPicture);
  }

  private judgePage(
    { lists, pairs, comparisons }: PressedPage,
    page: { path: string; viewport: string; html: PageHtml; recordings: Pair<Recording> },
  ): Edit[] {
    const { path, viewport, html, recordings } = page;
    const showsAtRest = createRestingTest(lists, recordings);
    const labels = pairs.map((pair) => nameControl(pickControl(pair)));
    return pairs.flatMap((pair, index) => {
      const [label, comparison] = [labels[index], comparisons.get(pair)];
      if (isComplete(pair) && !comparison) this.unpressed.add(`"${label}"`, path);
      if (comparison?.obstacle) this.unjudged.add(`"${label}" (${comparison.obstacle})`, path);
      for (const name of comparison?.unstored ?? []) this.unstored.add(name, path);
      const findings = comparison ? judgePress(comparison, { html, showsAtRest }) : this.judgeUnpaired(pair, html);
      const position = labels.slice(0, index).filter((other) => other === label).length;
      return findings.map((finding) =>
        createControlEdit(finding, pickControl(pair), { viewport, position }, comparison?.pictures),
      );
    });
  }

  /** A control that only one side shows is a change of the page at rest. It counts here if nothing else reports it. */
  private judgeUnpaired(pair: ControlPair, html: PageHtml): Finding[] {
    if (isComplete(pair) || this.drawsPages) return [];
    const { label, tag } = pickControl(pair);
    const side = pair.before ? 'before' : 'after';
    if (html.explains({ verb: 'shows', inHtml: label || `<${tag}` }, side)) return [];
    return [
      pair.before
        ? { outcome: 'gone', before: 'shown', after: null }
        : { outcome: 'new', before: null, after: 'shown' },
    ];
  }
}

function toComparison(error: unknown): PressComparison {
  if (error instanceof UnfinishedPress) return error.comparison;
  throw error;
}

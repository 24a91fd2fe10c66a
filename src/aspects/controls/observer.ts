import { ExampleList } from '../../base/example-list.js';
import { bothSides, type Pair, SIDES } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import { getBrowserSettings } from '../../replay/browser-settings.js';
import { haveSameInputs, type Recording } from '../../replay/recording-format.js';
import type { CountedWarning } from '../../review/warnings-with-page-counts.js';
import { detectContentKind } from '../../site/decode-body.js';
import type { Content } from '../../site/page-and-failure-types.js';
import type { Observation, ObserveContext, Observer } from '../aspect.js';
import { UnusedRules } from '../look/skip-drawing-for-unused-css.js';
import { createControlEdit, nameControl } from './create-control-edit.js';
import { differOnlyInTokens } from './detect-token-only-differences.js';
import { createRestingTest } from './diff-shown-styles.js';
import { PageHtml } from './find-reported-differences.js';
import { type Finding, judgePress } from './judge-press.js';
import { createPairOpener } from './open-page-pair.js';
import { type ControlPair, isComplete, pickControl } from './pair-controls.js';
import { PagePresser, type PressedPage } from './press-page-controls.js';
import { mayRunScripts } from './read-page-code.js';
import { haveSameFilesOnPress, loadControlsRecordings, selectForPress } from './recording-format.js';

/** Presses the controls of both versions of each page, from what is stored, and says which do something else. */
export class ControlsObserver implements Observer {
  private readonly presser: PagePresser;
  private readonly unusedRules: UnusedRules;
  private readonly drawsPages: boolean;
  private readonly unjudged = new ExampleList('These controls could not be judged');
  private readonly unpressed = new ExampleList('Not pressed, as their pages have many controls or many alike');
  private readonly framed = new Set<string>();
  private readonly unanswered = new ExampleList('Held back, so what controls do with the answers was not compared');
  private readonly unstored = new ExampleList(
    'Compared only by name, as these files that controls load are not stored',
  );

  constructor(private readonly context: ObserveContext) {
    this.presser = new PagePresser(context);
    this.unusedRules = new UnusedRules(context.store);
    this.drawsPages = !!context.comparison.also?.includes('look');
  }

  async observe(path: string, pages: Pair<Content>): Promise<Observation> {
    const { store, browser, comparison } = this.context;
    if (SIDES.some((side) => detectContentKind(pages[side]) !== 'html')) return { edits: [] };
    const stored = loadControlsRecordings(this.context, pages);
    const isScripted = mayRunScripts(stored.after, pages.after);
    const html = new PageHtml(path, pages, comparison);
    const areAlike =
      haveSameInputs(stored.before, stored.after) ||
      (!isScripted && this.unusedRules.areAllThatDiffers(stored)) ||
      differOnlyInTokens(stored, store, html);
    if (areAlike && haveSameFilesOnPress(stored)) return { edits: [] };

    const edits: Edit[] = [];
    for (const viewport of getBrowserSettings(comparison).viewports) {
      const recordings = bothSides((side) => selectForPress(stored[side], viewport));
      const open = createPairOpener(this.context, path, recordings, viewport);
      const page = await browser.runQueued(() => this.presser.pressAll(open, viewport));
      edits.push(...this.judgePage(page, { path, viewport, html, recordings }));
    }
    return { edits };
  }

  tallies(): CountedWarning[] {
    const lists = [this.unjudged, this.unpressed, this.unstored, this.unanswered].map((list) => list.toWarning());
    return [
      { kind: 'pressed', subject: 'control', paths: this.presser.pressed.map((label) => `"${label}"`) },
      ...lists,
      { kind: 'list', subject: 'Controls in frames were not pressed, on these pages', paths: [...this.framed] },
    ];
  }

  private judgePage(
    { lists, pairs, comparisons }: PressedPage,
    page: { path: string; viewport: string; html: PageHtml; recordings: Pair<Recording> },
  ): Edit[] {
    const { path, viewport, html, recordings } = page;
    const showsAtRest = createRestingTest(lists, recordings);
    if (lists.after.hasFramedControls) this.framed.add(path);
    const labels = pairs.map((pair) => nameControl(pickControl(pair)));
    return pairs.flatMap((pair, index) => {
      const [label, comparison] = [labels[index], comparisons.get(pair)];
      if (isComplete(pair) && !comparison) this.unpressed.add(`"${label}"`, path);
      if (comparison?.obstacle) this.unjudged.add(`"${label}" (${comparison.obstacle})`, path);
      for (const name of comparison?.unstored ?? []) this.unstored.add(name, path);
      for (const { verb, object } of comparison?.behaviours?.after.effects ?? [])
        if (verb === 'sends') this.unanswered.add(object, path);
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

import { alignByKeys, keyedBy } from '../../../base/align-sequences.js';
import { groupBy } from '../../../base/group-by.js';
import { diffSequences } from '../../../base/sequence-diff.js';
import { bothSides, type Pair } from '../../../base/sides.js';
import { listSome, plural } from '../../../base/text-helpers.js';
import type { Edit } from '../../../compare/change.js';
import { cssRuleSubject } from '../../../compare/change-subject-types-and-labels.js';
import { fingerprint, toLabel } from '../../../compare/locate-change.js';
import { findRuleRequirement } from '../../../css/find-rule-requirement.js';
import { type Declaration, parseStyleRules, type StyleRule } from '../../../css/flatten-stylesheet-into-rules.js';
import { pairRewrittenRules } from '../../../css/pair-rewritten-rules.js';
import { ALWAYS, anyOf, type Requirement } from '../../../css/requirement.js';
import { differInLayerOnly, resolveRule } from '../../../css/resolve-nested-rule.js';
import { unlessTooDeep } from './catch-stack-overflow.js';
import { collapseEdits } from './collapse-excess-edits.js';
import { listStyledClasses, type StyleEdit, withFormerEdits } from './style-edit.js';

const MAX_EDITS = 5000;

const formatDeclaration = ([property, value]: Declaration): string => `${property}: ${value}`;

const declarationKey = ([, , meaning]: Declaration): string => meaning;

export const ruleKey = ({ meaning, declarations }: StyleRule): string =>
  [meaning, ...declarations.map(declarationKey)].join('\0');

const formatRule = ({ selector, declarations }: StyleRule): string =>
  declarations.length > 0 ? `${selector} { ${declarations.map(formatDeclaration).join('; ')} }` : selector;

/** A rule or declaration with its counterpart, if any. `x` and `y` are the before and after positions. */
type AlignedItem<T> = { old?: T; now?: T; x: number; y: number };

/** What differs between two lists. Items with one name are set side by side, as long as that keeps their order. */
function* alignDifferences<T>(
  a: T[],
  b: T[],
  fullKey: (item: T) => string,
  name: (item: T) => string,
): Iterable<AlignedItem<T>> {
  for (const span of diffSequences(a.map(fullKey), b.map(fullKey))) {
    let [x, y] = [span.aStart, span.bStart];
    for (const [old, now] of alignByKeys(a.slice(x, span.aEnd), b.slice(y, span.bEnd), [keyedBy(name)])) {
      yield { old, now, x, y };
      if (old) x++;
      if (now) y++;
    }
  }
}

/** Joins the removal and the addition of an equal item into one step with both. */
function joinMoves<T>(all: AlignedItem<T>[], fullKey: (item: T) => string): (AlignedItem<T> & { hasMoved?: true })[] {
  const added = groupBy(
    all.filter(({ old }) => !old),
    ({ now }) => fullKey(now as T),
  );
  const arrivals = new Set<AlignedItem<T>>();
  const joined = all.map((step) => {
    const arrival = step.old && !step.now ? added.get(fullKey(step.old))?.shift() : undefined;
    if (arrival) arrivals.add(arrival);
    return arrival ? { ...step, now: arrival.now, y: arrival.y, hasMoved: true as const } : step;
  });
  return joined.filter((step) => !arrivals.has(step));
}

const describePosition = (previous: string | undefined): string =>
  previous === undefined ? 'first' : `after ${previous}`;

/** Compares two stylesheets by rule and declaration. Undefined if either cannot be parsed. */
export function diffCss(texts: Pair<string>): StyleEdit[] | undefined {
  return unlessTooDeep(() => new SheetDiff(bothSides((side) => parseStyleRules(texts[side]))).listEdits());
}

type RuleDifference = AlignedItem<StyleRule> & { hasMoved?: true };

/** A removed rule and the added rule that it became. `replaced` are the two differences. */
type RewrittenRule = Required<AlignedItem<StyleRule>> & { replaced: RuleDifference[] };

const isImport = ({ selector }: StyleRule): boolean => /^@(?:import|namespace)/.test(selector);

class SheetDiff {
  private readonly ordinals: (number | undefined)[];
  private readonly lastImport: Pair<number>;
  private readonly differences: RuleDifference[];
  /** The edits with every rewritten rule as a removal and an addition, as earlier releases reported them. */
  private readonly unpairedEdits: Map<RuleDifference, StyleEdit[]>;

  constructor(private readonly rules: Pair<StyleRule[]>) {
    const counts = new Map<string, number>();
    this.ordinals = rules.before.map(({ selector }) =>
      counts.set(selector, (counts.get(selector) ?? 0) + 1).get(selector),
    );
    this.lastImport = bothSides((side) => rules[side].findLastIndex(isImport));
    const found = [...alignDifferences(rules.before, rules.after, ruleKey, ({ meaning }) => meaning)];
    this.differences = joinMoves(found, ruleKey);
    const removed = new Set(this.differences.flatMap(({ old, now }) => (old && !now ? formatRule(old) : [])));
    const lookAlikes = new Set(
      this.differences.flatMap(({ old, now }) => (now && !old && removed.has(formatRule(now)) ? formatRule(now) : [])),
    );
    this.unpairedEdits = new Map(this.differences.map((each) => [each, this.describe(each, lookAlikes)]));
  }

  listEdits(): StyleEdit[] {
    const unpaired = [...this.unpairedEdits.values()].flat();
    const edits = this.listPairedEdits();
    if (unpaired.length <= MAX_EDITS) return edits;
    const collapsed = collapseEdits(unpaired, MAX_EDITS, 'A stylesheet');
    if (edits.length <= MAX_EDITS) return withFormerEdits(edits, collapsed);
    const removals = withFormerEdits(
      edits.filter(({ styledClasses }) => styledClasses?.length),
      collapsed,
    );
    return [{ ...collapsed[0], removals }];
  }

  private listPairedEdits(): StyleEdit[] {
    const rewritten = this.findRewrittenRules();
    const listFormer = (differences: RuleDifference[]): Edit[] =>
      differences.flatMap((each) => this.unpairedEdits.get(each) ?? []);
    const editsByDifference = new Map(this.unpairedEdits);
    const replace = (differences: RuleDifference[], edits: StyleEdit[]): void => {
      for (const each of differences) editsByDifference.set(each, []);
      editsByDifference.set(differences[0], edits);
    };
    const layered = rewritten.filter(({ old, now }) => differInLayerOnly(old, now));
    const layerBlocks = this.findLayerBlocks(rewritten);
    // The blocks of the layers go with the rules that only moved, or else with the first that changed its layer.
    const carrier = layered.length > 0 ? undefined : rewritten.find(changesLayer);
    const isInLot = new Set(layered);
    for (const rule of rewritten) {
      const blocks = rule === carrier ? layerBlocks : [];
      const heads = isInLot.has(rule) ? [] : [this.describeNewSelector(rule, blocks)];
      const replaced = [...rule.replaced, ...blocks];
      replace(
        replaced,
        withFormerEdits([...heads, ...this.diffDeclarations(rule, rule.now.selector)], listFormer(replaced)),
      );
    }
    let lot: StyleEdit[] = [];
    if (layered.length > 0) {
      for (const block of layerBlocks) editsByDifference.set(block, []);
      const former = listFormer([...layered.flatMap(({ replaced }) => replaced), ...layerBlocks]);
      lot = withFormerEdits([this.describeLayerMove(layered, layerBlocks)], former);
    }
    return [...lot, ...[...editsByDifference.values()].flat()];
  }

  /** In the order of the after side. */
  private findRewrittenRules(): RewrittenRule[] {
    const removed = new Map(this.differences.flatMap((each) => (each.old && !each.now ? [[each.old, each]] : [])));
    const added = new Map(this.differences.flatMap((each) => (each.now && !each.old ? [[each.now, each]] : [])));
    return pairRewrittenRules([...removed.keys()], [...added.keys()])
      .map(({ before: old, after: now }) => {
        const replaced = [removed.get(old), added.get(now)] as RuleDifference[];
        return { old, now, x: replaced[0].x, y: replaced[1].y, replaced };
      })
      .sort((a, b) => a.y - b.y);
  }

  /** The `@layer` blocks that came or went with rules that moved into them or out of them. */
  private findLayerBlocks(rewritten: RewrittenRule[]): RuleDifference[] {
    const steps = new Set(rewritten.filter(changesLayer).flatMap(({ old, now }) => [...old.path, ...now.path]));
    return this.differences.filter(({ old, now }) => {
      const { path, declarations } = (old ?? now) as StyleRule;
      const step = path[path.length - 1];
      return !(old && now) && declarations.length === 0 && step?.atRule === 'layer' && steps.has(step);
    });
  }

  /** Order decides the cascade, so the id of a rewritten rule covers what the rule now follows. */
  private identify({ old, now, x, y }: RuleDifference): unknown {
    return [old?.meaning, old && this.ordinals[x], now?.meaning, now && this.rules.after[y - 1]?.meaning];
  }

  private describeLayerMove(moved: RewrittenRule[], blocks: RuleDifference[]): StyleEdit {
    const rules = { before: moved.map(({ old }) => old), after: moved.map(({ now }) => now) };
    const layers = bothSides((side) => [...new Set(rules[side].map((rule) => resolveRule(rule).layer))]);
    const selectors = listSome([...new Set(rules.after.map(({ path }) => path[path.length - 1].selector))], 10);
    const [isFromLayer, isToLayer] = [layers.before.some(Boolean), layers.after.some(Boolean)];
    const direction = !isFromLayer ? 'into a layer' : isToLayer ? 'between layers' : 'out of a layer';
    const subject = (isToLayer ? layers.after : layers.before).filter(Boolean).join(', ');
    return {
      kind: 'style',
      subject: { type: 'css-rule', atRules: [], selector: subject },
      identity: JSON.stringify([...moved, ...blocks].map((each) => this.identify(each))),
      ...bothSides((side) => `${listSome(layers[side].map((layer) => layer || 'no layer'))}: ${selectors}`),
      summary: `${plural(moved.length, 'rule')} moved ${direction}`,
      spot: { section: '', item: '@layer', element: 'rule', node: '', detail: '' },
    };
  }

  private describeNewSelector(rule: RewrittenRule, blocks: RuleDifference[]): StyleEdit {
    const { old, now } = rule;
    return {
      ...this.createEdit(rule, now.selector, undefined, old.selector, now.selector),
      identity: JSON.stringify([rule, ...blocks].map((each) => this.identify(each))),
      summary: 'A rule has another selector',
      requirement: changesLayer(rule) ? ALWAYS : this.findRequirement(rule),
      styledClasses: listStyledClasses(old),
    };
  }

  private describe(difference: RuleDifference, lookAlikes: Set<string>): StyleEdit[] {
    const { old, now, x, y, hasMoved } = difference;
    const { selector } = (old ?? now) as StyleRule;
    if (old && now && !hasMoved) return this.diffDeclarations({ old, now, x, y }, selector);
    const requirement = this.findRequirement(difference);
    if (hasMoved) {
      const [from, to] = [this.rules.before[x - 1], this.rules.after[y - 1]].map((previous) =>
        describePosition(previous && formatRule(previous)),
      );
      return [
        { ...this.createEdit(difference, selector, undefined, from, to), summary: 'A rule has moved', requirement },
      ];
    }
    // Where a removed rule and an added one look alike, only their written selectors show the edit.
    const show = (rule: StyleRule | undefined): string | null =>
      rule ? formatRule(lookAlikes.has(formatRule(rule)) ? { ...rule, selector: rule.written } : rule) : null;
    const edit = this.createEdit(difference, selector, undefined, show(old), show(now));
    return [{ ...edit, requirement, ...(old && { styledClasses: listStyledClasses(old) }) }];
  }

  private diffDeclarations(rule: Required<AlignedItem<StyleRule>>, selector: string): StyleEdit[] {
    const { old, now } = rule;
    const inner = [...alignDifferences(old.declarations, now.declarations, declarationKey, ([property]) => property)];
    return joinMoves(inner, declarationKey).map((step) => {
      const declaration = (step.old ?? step.now) as Declaration;
      const requirement = this.findRequirement(rule, declaration);
      // Where the tidied values look alike, only the written ones show the edit.
      const shown = step.old?.[1] === step.now?.[1] ? 3 : 1;
      const [before, after] = step.hasMoved
        ? [old.declarations[step.x - 1], now.declarations[step.y - 1]].map((previous) =>
            describePosition(previous && formatDeclaration(previous)),
          )
        : [step.old?.[shown] ?? null, step.now?.[shown] ?? null];
      const edit = this.createEdit(rule, selector, declaration[0], before, after);
      return { ...edit, ...(step.hasMoved && { summary: 'A declaration has moved' }), requirement };
    });
  }

  private findRequirement({ old, now, x, y }: RuleDifference, declaration?: Declaration): Requirement {
    // A browser ignores an `@import` that follows another rule, so even an unused rule matters there.
    if ((old && x < this.lastImport.before) || (now && y < this.lastImport.after)) return ALWAYS;
    return anyOf([old, now].flatMap((rule) => (rule ? [findRuleRequirement(rule, declaration)] : [])));
  }

  private createEdit(
    { old, x }: RuleDifference,
    selector: string,
    property: string | undefined,
    before: string | null,
    after: string | null,
  ): Edit {
    const place = fingerprint(old ? this.ordinals[x] : `${this.rules.before[x - 1]?.selector} ${this.ordinals[x - 1]}`);
    const spot = { section: '', item: toLabel(selector), element: 'rule', node: place, detail: place };
    const context = [selector, property].filter(Boolean).join(': ');
    return { kind: 'style', subject: cssRuleSubject(selector, property), context, before, after, spot };
  }
}

const changesLayer = ({ old, now }: RewrittenRule): boolean => resolveRule(old).layer !== resolveRule(now).layer;

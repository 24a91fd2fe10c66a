import type { Document, Element } from 'domhandler';
import { bothSides, otherSide, type Pair, SIDES, type SideName } from '../base/sides.js';
import { hasAncestor, outermost } from '../html/nodes.js';
import { select } from '../html/select.js';
import { innerHtml, outerHtml, startTag } from '../html/serialize.js';
import { visibleLines } from '../html/visible-text.js';
import { regexOf } from '../sanitize/ruby-regex.js';
import type { LearnedRule } from './candidates.js';
import type { Finding } from './findings.js';

/** One fetch of a page, after the rules so far. */
export interface Version {
  form: string;
  /** Undefined if it is not HTML. */
  tree?: Document;
  redirect?: string;
  /** The places of the rules that matched. */
  matched: ReadonlySet<string>;
}

export interface PageVersions extends Pair<Version[]> {
  path: string;
}

/** A candidate rule, tried out on the samples without changing them. */
export class Trial {
  private readonly regex?: RegExp;

  constructor(readonly rule: LearnedRule) {
    if ('pattern' in rule) this.regex = regexOf({ source: rule.pattern, flags: '' });
  }

  /**
   * Whether the rule hides only what varies. What is steady on one side is excused where the other side varies in its
   * place, as when production caches a page and staging does not. What is steady and equal on both is excused only if
   * it is one of the values that the noise takes elsewhere, and most of what the rule hides does vary.
   */
  isHonest(pages: PageVersions[]): boolean {
    const varying: string[][] = [];
    const doubtful: string[] = [];
    for (const page of pages) {
      const seen = bothSides((side) => tally(page[side].map((version) => this.hiddenIn(version))));
      const isExcused = (side: SideName): boolean =>
        seen[side].steady.length <= Math.max(0, seen[otherSide(side)].varying.length - seen[side].varying.length);
      for (const side of SIDES) for (const values of seen[side].varying) varying.push(values);
      if (SIDES.every(isExcused)) continue;
      if (seen.before.steady.join('\0') !== seen.after.steady.join('\0')) return false;
      for (const value of seen.after.steady) doubtful.push(value);
    }
    const values = new Set(varying.flat());
    return 4 * doubtful.length <= varying.length && doubtful.every((value) => values.has(value));
  }

  /** Whether the rule deals with a finding in this version of its page. */
  covers(finding: Finding, version: Version): boolean {
    const { rule } = this;
    const { element } = finding;
    if ('type' in rule) {
      const chosen = new Set(element ? select(rootOf(element), rule.selector) : []);
      const isInside = !!element && hasAncestor(element, (ancestor) => chosen.has(ancestor));
      if (rule.type === 'sort_classes') return finding.kind === rule.type && chosen.has(finding.element);
      const isOwnAttribute = finding.kind === 'value' && finding.place === 'attribute' && rule.type !== 'remove';
      return isInside || (!!element && chosen.has(element) && !isOwnAttribute);
    }
    if (finding.kind !== 'value') return false;
    const isChosen = !rule.selector || (!!element && select(rootOf(element), rule.selector).includes(element));
    const text = !element || !rule.selector ? version.form : finding.attribute ? startTag(element) : outerHtml(element);
    const [value] = finding.part.values;
    return isChosen && this.matchesIn(text).some((found) => found.includes(value.trim()) || /[&<>]/.test(value));
  }

  private hiddenIn({ form, tree }: Version): string[] {
    const { rule } = this;
    if (!rule.selector) return this.matchesIn(form);
    const elements = tree ? select(tree, rule.selector) : [];
    if (!('type' in rule)) return outermost(elements).flatMap((element) => this.matchesIn(outerHtml(element)));
    if (rule.type === 'sort_classes') return elements.map(({ attribs }) => attribs.class ?? '');
    if (rule.type === 'sort_children') return elements.map((element) => innerHtml(element));
    // Line by line, so that a block is not taken for random because of one token beside its steady text.
    return outermost(elements).flatMap((element) => {
      const lines = visibleLines(element);
      return lines.length > 0 ? lines : [outerHtml(element)];
    });
  }

  private matchesIn(text: string): string[] {
    return this.regex ? Array.from(text.matchAll(this.regex), ([all, kept]) => all.slice(kept.length)) : [];
  }
}

function rootOf(element: Element): Document {
  let node: Element | Document = element;
  while (node.parent) node = node.parent as Element | Document;
  return node as Document;
}

/** The things that a rule hides: those that are the same in every fetch, and the versions of each of the others. */
function tally(fetches: string[][]): { steady: string[]; varying: string[][] } {
  const linesUp = fetches.every(({ length }) => length === fetches[0].length);
  const isSteady = (item: string, index: number): boolean =>
    fetches.every((items) => (linesUp ? items[index] === item : items.includes(item)));
  const others = fetches.map((items) => items.filter((item, index) => !isSteady(item, index)));
  const length = Math.max(0, ...others.map((items) => items.length));
  return {
    steady: (fetches[0] ?? []).filter(isSteady),
    varying: Array.from({ length }, (_, index) => others.flatMap((items) => items[index] ?? [])),
  };
}

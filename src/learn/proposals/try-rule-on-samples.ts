import type { AnyNode, Element } from 'domhandler';
import { hasAncestor, outermost, rootOf } from '../../html/dom-helpers.js';
import { parse } from '../../html/parse.js';
import { select } from '../../html/select.js';
import { innerHtml, outerHtml, startTag } from '../../html/serialize.js';
import { visibleLines } from '../../html/visible-text.js';
import { isMask } from '../../noise/classify-values.js';
import { hasLongNumber, MIN_DIGITS } from '../../noise/detect-long-numbers.js';
import { compilePattern } from '../../sanitize/match-and-substitute-patterns.js';
import { type LearnCandidate, pickExamples } from '../learned-rule-types-and-helpers.js';
import type { PageVersion, PageVersions } from '../sampling/page-version-types.js';
import type { BlockVariation, ValueVariation, Variation } from '../variations/find-html-variations.js';
import { findAgesByWording } from '../variations/find-relative-times.js';
import { truncateToken } from '../writing/redact-tokens.js';

/** Attributes that say where an item stands, such as `odd` or `data-position`, and not what it is. */
const POSITIONAL = /^(?:class|id|style|tabindex|data-.*|aria-(?:posinset|rowindex))$/;

/** A candidate rule, tried out on the samples without changing them. */
export class SampleTrial {
  readonly hidesContent: boolean;
  private readonly regex?: RegExp;
  private readonly chosen = new WeakMap<AnyNode, Set<Element>>();

  constructor(readonly candidate: LearnCandidate) {
    const { rule, hides, attribute = '' } = candidate;
    if ('pattern' in rule) this.regex = compilePattern({ source: rule.pattern, flags: '' });
    this.hidesContent = hides !== 'order' && !POSITIONAL.test(attribute);
  }

  /** Whether the rule deals with a variation in this version of its page. */
  covers(variation: Variation, version: PageVersion): boolean {
    const { rule, hides } = this.candidate;
    if (hides !== 'order' && hides !== 'block' && hides !== 'items')
      return variation.kind === 'value' && this.coversValue(variation, version);
    const { element } = variation;
    if (!element) return false;
    const chosen = this.selectElements(rootOf(element));
    if ('type' in rule && rule.type === 'sort_classes') return variation.kind === 'classes' && chosen.has(element);
    const actsOn = (one: Element): boolean =>
      chosen.has(one) && (!this.regex || this.findMatches(outerHtml(one)).length > 0);
    if (hides !== 'items' && hasAncestor(element, actsOn)) return true;
    if (variation.kind !== 'value') return chosen.has(element) && this.coversBlock(variation);
    return hides !== 'items' && variation.place !== 'attribute' && actsOn(element);
  }

  /**
   * The texts that the rule would hide, except ages that are recognised by their wording and need no other evidence.
   */
  listUnexplained(version: PageVersion): string[] {
    const hidden = this.listHidden(version);
    if (this.candidate.hides !== 'age' || !version.tree || hidden.length === 0) return hidden;
    const worded = findAgesByWording(version.tree).filter((age) => this.coversValue(age, version));
    const left = worded.map(({ part }) => part.values[0]);
    return hidden.filter((age) => !(left.includes(age) && left.splice(left.indexOf(age), 1)));
  }

  /** A few values that the rule hides, for the user to judge it by. */
  collectExamples(pages: PageVersions[]): string[] {
    const { rule, hides } = this.candidate;
    const isList = 'type' in rule && rule.type === 'sort_children';
    const found: string[] = [];
    for (const version of pages.flatMap(({ before, after }) => [...after, ...before])) {
      const [first] = this.listHidden(version);
      if (first === undefined) continue;
      // A very long number may be a session id too.
      const isSecret =
        hides === 'token' || (hides === 'number' && hasLongNumber(first.split(/\D/)[0], MIN_DIGITS.possibleSecret));
      found.push(isList ? splitVisibleLines(first).join(', ') : isSecret ? truncateToken(first) : first);
      if (pickExamples(found).length === 3) break;
    }
    return pickExamples(found);
  }

  private coversBlock({ fetches }: BlockVariation): boolean {
    return !this.regex || fetches.some((element) => this.findMatches(outerHtml(element)).length > 0);
  }

  private coversValue({ element, attribute, outside, part }: ValueVariation, version: PageVersion): boolean {
    let text = version.form;
    if (this.candidate.rule.selector) {
      const chosen = element && this.selectElements(rootOf(element));
      const scope = [element, outside?.container].find((one) => one && chosen?.has(one));
      if (!scope) return false;
      text = attribute ? startTag(scope) : outerHtml(scope);
    }
    const value = part.values[0].trim();
    return isMask(value) || this.findMatches(text).some((found) => found.includes(value) || /[&<>]/.test(value));
  }

  private listHidden({ form, tree }: PageVersion): string[] {
    const { rule, hides } = this.candidate;
    if (!rule.selector) return this.findMatches(form);
    const elements = tree ? [...this.selectElements(tree)] : [];
    if ('type' in rule)
      return elements.map((one) => (rule.type === 'sort_classes' ? (one.attribs.class ?? '') : innerHtml(one)));
    const matchElement = (element: Element): string[] => this.findMatches(outerHtml(element));
    if (hides !== 'block' && hides !== 'items') return outermost(elements).flatMap(matchElement);
    // Split into lines, so that one token beside stable text does not make the whole block look random.
    return outermost(elements.filter((element) => matchElement(element).length > 0))
      .flatMap(matchElement)
      .flatMap(splitVisibleLines);
  }

  private selectElements(root: AnyNode): Set<Element> {
    const { selector } = this.candidate.rule;
    const chosen = this.chosen.get(root) ?? new Set(selector ? select(root, selector) : []);
    this.chosen.set(root, chosen);
    return chosen;
  }

  private findMatches(text: string): string[] {
    if (!this.regex) return [];
    this.regex.lastIndex = 0;
    return Array.from(text.matchAll(this.regex), ([all, left = '', right]) =>
      all.slice(left.length, right ? all.lastIndexOf(right) : undefined),
    );
  }
}

function splitVisibleLines(html: string): string[] {
  const lines = visibleLines(parse(html, 'fragment'));
  return lines.length > 0 ? lines : [html.trim()];
}

import type { AnyNode, Element } from 'domhandler';
import { hasAncestor, outermost, rootOf } from '../html/nodes.js';
import { parse } from '../html/parse.js';
import { select } from '../html/select.js';
import { innerHtml, outerHtml, startTag } from '../html/serialize.js';
import { visibleLines } from '../html/visible-text.js';
import { isMask } from '../noise/classify-values.js';
import { hasLongNumber, MIN_DIGITS } from '../noise/long-numbers.js';
import { regexOf } from '../sanitize/ruby-regex.js';
import { type Candidate, examplesOf } from './learned-rule.js';
import type { BlockVariation, ValueVariation, Variation } from './variations.js';
import type { PageVersions, Version } from './versions.js';
import { wordedAges } from './worded-ages.js';
import { startOf } from './writing/redact-tokens.js';

/** Attributes that say where an item stands, such as `odd` or `data-position`, and not what it is. */
const POSITIONAL = /^(?:class|id|style|tabindex|data-.*|aria-(?:posinset|rowindex))$/;

/** A candidate rule, tried out on the samples without changing them. */
export class Trial {
  readonly hidesContent: boolean;
  private readonly regex?: RegExp;
  private readonly chosen = new WeakMap<AnyNode, Set<Element>>();

  constructor(readonly candidate: Candidate) {
    const { rule, hides, attribute = '' } = candidate;
    if ('pattern' in rule) this.regex = regexOf({ source: rule.pattern, flags: '' });
    this.hidesContent = hides !== 'order' && !POSITIONAL.test(attribute);
  }

  /** Whether the rule deals with a variation in this version of its page. */
  covers(variation: Variation, version: Version): boolean {
    const { rule, hides } = this.candidate;
    if (hides !== 'order' && hides !== 'block' && hides !== 'items')
      return variation.kind === 'value' && this.coversValue(variation, version);
    const { element } = variation;
    if (!element) return false;
    const chosen = this.chosenIn(rootOf(element));
    if ('type' in rule && rule.type === 'sort_classes') return variation.kind === 'classes' && chosen.has(element);
    const actsOn = (one: Element): boolean =>
      chosen.has(one) && (!this.regex || this.matchesIn(outerHtml(one)).length > 0);
    if (hides !== 'items' && hasAncestor(element, actsOn)) return true;
    if (variation.kind !== 'value') return chosen.has(element) && this.coversBlock(variation);
    return hides !== 'items' && variation.place !== 'attribute' && actsOn(element);
  }

  /**
   * The texts that the rule would hide, except ages that are recognised by their wording and need no other evidence.
   */
  unexplainedIn(version: Version): string[] {
    const hidden = this.hiddenIn(version);
    if (this.candidate.hides !== 'age' || !version.tree || hidden.length === 0) return hidden;
    const worded = wordedAges(version.tree).filter((age) => this.coversValue(age, version));
    const left = worded.map(({ part }) => part.values[0]);
    return hidden.filter((age) => !(left.includes(age) && left.splice(left.indexOf(age), 1)));
  }

  /** A few values that the rule hides, for the user to judge it by. */
  examplesIn(pages: PageVersions[]): string[] {
    const { rule, hides } = this.candidate;
    const isList = 'type' in rule && rule.type === 'sort_children';
    const found: string[] = [];
    for (const version of pages.flatMap(({ before, after }) => [...after, ...before])) {
      const [first] = this.hiddenIn(version);
      if (first === undefined) continue;
      // A very long number may be a session id too.
      const isSecret =
        hides === 'token' || (hides === 'number' && hasLongNumber(first.split(/\D/)[0], MIN_DIGITS.possibleSecret));
      found.push(isList ? linesOf(first).join(', ') : isSecret ? startOf(first) : first);
      if (examplesOf(found).length === 3) break;
    }
    return examplesOf(found);
  }

  private coversBlock({ fetches }: BlockVariation): boolean {
    return !this.regex || fetches.some((element) => this.matchesIn(outerHtml(element)).length > 0);
  }

  private coversValue({ element, attribute, outside, part }: ValueVariation, version: Version): boolean {
    let text = version.form;
    if (this.candidate.rule.selector) {
      const chosen = element && this.chosenIn(rootOf(element));
      const scope = [element, outside?.holder].find((one) => one && chosen?.has(one));
      if (!scope) return false;
      text = attribute ? startTag(scope) : outerHtml(scope);
    }
    const value = part.values[0].trim();
    return isMask(value) || this.matchesIn(text).some((found) => found.includes(value) || /[&<>]/.test(value));
  }

  private hiddenIn({ form, tree }: Version): string[] {
    const { rule, hides } = this.candidate;
    if (!rule.selector) return this.matchesIn(form);
    const elements = tree ? [...this.chosenIn(tree)] : [];
    if ('type' in rule)
      return elements.map((one) => (rule.type === 'sort_classes' ? (one.attribs.class ?? '') : innerHtml(one)));
    const matchesOf = (element: Element): string[] => this.matchesIn(outerHtml(element));
    if (hides !== 'block' && hides !== 'items') return outermost(elements).flatMap(matchesOf);
    // Split into lines, so that one token beside stable text does not make the whole block look random.
    return outermost(elements.filter((element) => matchesOf(element).length > 0))
      .flatMap(matchesOf)
      .flatMap(linesOf);
  }

  private chosenIn(root: AnyNode): Set<Element> {
    const { selector } = this.candidate.rule;
    const chosen = this.chosen.get(root) ?? new Set(selector ? select(root, selector) : []);
    this.chosen.set(root, chosen);
    return chosen;
  }

  private matchesIn(text: string): string[] {
    if (!this.regex) return [];
    this.regex.lastIndex = 0;
    return Array.from(text.matchAll(this.regex), ([all, left = '', right]) =>
      all.slice(left.length, right ? all.lastIndexOf(right) : undefined),
    );
  }
}

function linesOf(html: string): string[] {
  const lines = visibleLines(parse(html, 'fragment'));
  return lines.length > 0 ? lines : [html.trim()];
}

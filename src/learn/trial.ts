import type { AnyNode, Element } from 'domhandler';
import { hasAncestor, outermost, rootOf, textOf } from '../html/nodes.js';
import { select } from '../html/select.js';
import { innerHtml, outerHtml, startTag } from '../html/serialize.js';
import { visibleLines } from '../html/visible-text.js';
import { regexOf } from '../sanitize/ruby-regex.js';
import type { LearnedRule } from './candidates.js';
import type { Finding } from './findings.js';
import type { Version } from './versions.js';

/** Attributes that say where an item stands, such as `odd` or `data-position`, and not what it is. */
const POSITIONAL = /^(?:class|id|style|tabindex|data-.*|aria-(?:posinset|rowindex))$/;

/** A candidate rule, tried out on the samples without changing them. */
export class Trial {
  /** `order`, or the name of a shape. A block counts as `text`. */
  readonly hides: string;
  readonly hidesContent: boolean;
  private readonly regex?: RegExp;
  private readonly chosen = new WeakMap<AnyNode, Set<Element>>();

  /** `attribute` is the one that the rule was made for, if any. */
  constructor(
    readonly rule: LearnedRule,
    attribute = '',
  ) {
    if ('pattern' in rule) this.regex = regexOf({ source: rule.pattern, flags: '' });
    this.hides =
      'pattern' in rule ? rule.substitute.replace(/^.*\[|\]$/g, '') : rule.type.startsWith('sort') ? 'order' : 'text';
    this.hidesContent = this.hides !== 'order' && !POSITIONAL.test(attribute);
  }

  /** Whether the rule deals with a finding in this version of its page. */
  covers(finding: Finding, version: Version): boolean {
    const { rule } = this;
    const { element } = finding;
    const chosen = element ? this.chosenIn(rootOf(element)) : new Set<Element>();
    const isChosen = !!element && chosen.has(element);
    if ('type' in rule) {
      if (rule.type === 'sort_classes') return finding.kind === rule.type && isChosen;
      const isOwnAttribute = finding.kind === 'value' && finding.place === 'attribute' && rule.type !== 'remove';
      return (isChosen && !isOwnAttribute) || (!!element && hasAncestor(element, (ancestor) => chosen.has(ancestor)));
    }
    if (finding.kind !== 'value' || (rule.selector && !isChosen)) return false;
    const text = !element || !rule.selector ? version.form : finding.attribute ? startTag(element) : outerHtml(element);
    const [value] = finding.part.values;
    return this.matchesIn(text).some((found) => found.includes(value.trim()) || /[&<>]/.test(value));
  }

  /** The things that the rule would keep from being compared. */
  hiddenIn({ form, tree }: Version): string[] {
    const { rule } = this;
    if (!rule.selector) return this.matchesIn(form);
    const elements = tree ? [...this.chosenIn(tree)] : [];
    if (!('type' in rule)) return outermost(elements).flatMap((element) => this.matchesIn(outerHtml(element)));
    if (rule.type === 'sort_classes') return elements.map(({ attribs }) => attribs.class ?? '');
    if (rule.type === 'sort_children') return elements.map((element) => innerHtml(element));
    // Line by line, so that a block is not taken for random because of one token beside its steady text.
    return outermost(elements).flatMap((element) => {
      const lines = visibleLines(element);
      return lines.length > 0 ? lines : [outerHtml(element)];
    });
  }

  private chosenIn(root: AnyNode): Set<Element> {
    const { rule } = this;
    let chosen = this.chosen.get(root);
    if (!chosen) {
      const wanted = ('contains' in rule && rule.contains) || '';
      const found = rule.selector ? select(root, rule.selector) : [];
      chosen = new Set(wanted ? found.filter((element) => textOf(element).includes(wanted)) : found);
      this.chosen.set(root, chosen);
    }
    return chosen;
  }

  private matchesIn(text: string): string[] {
    return this.regex ? Array.from(text.matchAll(this.regex), ([all, kept]) => all.slice(kept.length)) : [];
  }
}

import { type ChildNode, type Document, type Element, isComment, isTag, isText, Text } from 'domhandler';
import { byCodeUnits } from '../base/text-helpers.js';
import { classesOf, descendants, outermost, replaceNodes, setChildren, textOf } from '../html/dom-helpers.js';
import { BLOCK, VOID } from '../html/element-categories.js';
import { createSeam } from '../html/error-and-whitespace-marks.js';
import { parse } from '../html/parse.js';
import { select } from '../html/select.js';
import { innerHtml, outerHtml } from '../html/serialize.js';
import { decodeCloudflareEmails, isCloudflareEmail } from './decode-cloudflare-emails.js';
import { isFoundIn } from './match-and-substitute-patterns.js';
import { collapseWhitespace, normalizeEquivalentMarkup } from './normalize-equivalent-markup.js';
import type { RuleObserver, Transform, TransformType } from './rule-types.js';
import { headKey, sortChildren } from './sort-children.js';

export function applyTransform(root: Document, rule: Transform, observer: RuleObserver): void {
  TRANSFORMS[rule.type](new TransformTargets(root, rule, observer), rule);
}

/** Finds what a transform acts on: what its selector matches, narrowed by `contains` and `matches`. */
class TransformTargets {
  constructor(
    private readonly root: Document,
    private readonly rule: Transform,
    private readonly observer: RuleObserver,
  ) {}

  roots(): Element[] {
    return this.reportMatches(this.root.children.filter(isTag));
  }

  elements(isWanted?: (element: Element) => boolean): Element[] {
    const hasFilter = this.rule.contains !== undefined || this.rule.matches;
    const hasWantedContent = (element: Element): boolean =>
      this.passesFilters(textOf(element)) || this.passesFilters(innerHtml(element));
    const selected = isWanted ? this.selected().filter(isWanted) : this.selected();
    return this.reportMatches(hasFilter ? selected.filter(hasWantedContent) : selected);
  }

  attributes(): [Element, string][] {
    const found: [Element, string][] = [];
    const names = (this.rule.attribute ?? []).map((name) => name.toLowerCase());
    for (const element of this.selected()) {
      for (const name of names) {
        const value = Object.hasOwn(element.attribs, name) ? element.attribs[name] : undefined;
        if ((value === undefined && this.rule.type === 'remove_attribute') || !this.passesFilters(value ?? ''))
          continue;
        this.observer.matched?.(this.rule, () => `${name}="${value ?? ''}"`);
        found.push([element, name]);
      }
    }
    return found;
  }

  /** Texts or comments, at any depth below what the selector matches. */
  leaves<T extends ChildNode & { data: string }>(isWanted: (node: ChildNode) => node is T): T[] {
    const scopes = this.rule.selector ? outermost(this.selected()) : [this.root];
    const nodes = scopes.flatMap((scope) => descendants(scope).filter(isWanted));
    return this.reportMatches(nodes.filter((node) => (node.data || !isText(node)) && this.passesFilters(node.data)));
  }

  private selected(): Element[] {
    return this.rule.selector ? select(this.root, this.rule.selector) : descendants(this.root).filter(isTag);
  }

  private passesFilters(content: string): boolean {
    const { contains, matches } = this.rule;
    return (contains === undefined || content.includes(contains)) && (!matches || isFoundIn(matches, content));
  }

  private reportMatches<T extends ChildNode>(nodes: T[]): T[] {
    for (const node of nodes) this.observer.matched?.(this.rule, () => outerHtml(node));
    return nodes;
  }
}

/** Parses a replacement, with a seam on each side because the old content may have separated two words. */
const parseReplacement = (html = ''): ChildNode[] => [createSeam(), ...parse(html, 'fragment').children, createSeam()];

const unwrapChildren = ({ name, children }: Element): ChildNode[] =>
  BLOCK.has(name) ? [createSeam(), ...children, createSeam()] : children;

const TRANSFORMS: Record<TransformType, (targets: TransformTargets, rule: Transform) => void> = {
  remove: (targets) => replaceNodes(targets.elements(), () => [createSeam()]),
  replace: (targets, { html }) => replaceNodes(targets.elements(), () => parseReplacement(html)),
  unwrap: (targets) => replaceNodes(targets.elements(), unwrapChildren),
  unwrap_root: (targets) => replaceNodes(targets.roots(), unwrapChildren),
  remove_comments: (targets) => replaceNodes(targets.leaves(isComment), () => []),
  remove_text: (targets) => replaceNodes(targets.leaves(isText), () => [createSeam()]),
  tidy_spelling: (targets) => normalizeEquivalentMarkup(targets.elements()),
  decode_cloudflare_emails: (targets) => decodeCloudflareEmails(targets.elements(isCloudflareEmail)),

  strip(targets) {
    for (const element of targets.elements().filter(({ children }) => children.length > 0)) {
      const text = textOf(element);
      const stripped = new Text(rubyStrip(text));
      setChildren(element, stripped.data === text ? [stripped] : [createSeam(), stripped, createSeam()]);
    }
  },

  empty(targets, { html }) {
    for (const element of targets.elements())
      if (html || !VOID.has(element.name)) setChildren(element, parseReplacement(html));
  },

  remove_class(targets, rule) {
    const unwanted = (rule.class ?? []).flatMap((names) => names.split(/\s+/));
    for (const element of targets.elements()) {
      const kept = classesOf(element).filter((name) => !unwanted.includes(name));
      if (kept.length > 0) element.attribs.class = kept.join(' ');
      else delete element.attribs.class;
    }
  },

  remove_attribute(targets) {
    for (const [element, name] of targets.attributes()) delete element.attribs[name];
  },

  set_attribute(targets, { value = '' }) {
    for (const [element, name] of targets.attributes()) element.attribs[name] = value;
  },

  sort_attributes(targets) {
    for (const element of targets.elements()) {
      element.attribs = Object.fromEntries(Object.entries(element.attribs).sort(([a], [b]) => byCodeUnits(a, b)));
    }
  },

  sort_classes(targets) {
    for (const element of targets.elements()) {
      if ('class' in element.attribs) element.attribs.class = classesOf(element).sort().join(' ');
    }
  },

  sort_children(targets) {
    // Inner elements go first, because an element's sort key includes the order of its children.
    for (const element of targets.elements().reverse()) sortChildren(element);
  },

  sort_head(targets) {
    for (const head of targets.elements(({ name }) => name === 'head')) sortChildren(head, headKey);
  },

  collapse_whitespace(targets) {
    for (const text of targets.leaves(isText)) collapseWhitespace(text, false);
  },

  tidy_whitespace(targets) {
    for (const text of targets.leaves(isText)) collapseWhitespace(text, true);
  },
};

function rubyStrip(text: string): string {
  const isSpace = (index: number): boolean => '\0\t\n\v\f\r '.includes(text[index]);
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

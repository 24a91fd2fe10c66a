import { type ChildNode, type Document, type Element, isComment, isTag, isText } from 'domhandler';
import { byCodeUnits } from '../base/text.js';
import { PREFORMATTED } from '../html/elements.js';
import {
  classesOf,
  collapseSpace,
  descendants,
  hasAncestor,
  isBlank,
  outermost,
  parentName,
  replaceNodes,
  setChildren,
  setText,
  textOf,
} from '../html/nodes.js';
import { parse } from '../html/parse.js';
import { select } from '../html/select.js';
import { innerHtml, outerHtml } from '../html/serialize.js';
import { decodeCloudflareEmails, isCloudflareEmail } from './cloudflare-emails.js';
import { isFoundIn } from './ruby-regex.js';
import type { RuleObserver, Transform, TransformType } from './rules.js';

export function applyTransform(root: Document, rule: Transform, observer: RuleObserver): void {
  TRANSFORMS[rule.type](new Targets(root, rule, observer), rule);
}

/** Finds what a transform acts on: what its selector matches, narrowed by `contains` and `matches`. */
class Targets {
  constructor(
    private readonly root: Document,
    private readonly rule: Transform,
    private readonly observer: RuleObserver,
  ) {}

  roots(): Element[] {
    return this.reported(this.root.children.filter(isTag));
  }

  elements(isWanted?: (element: Element) => boolean): Element[] {
    const isLimited = this.rule.contains !== undefined || this.rule.matches;
    const holdsIt = (element: Element): boolean => this.admits(textOf(element)) || this.admits(innerHtml(element));
    const selected = isWanted ? this.selected().filter(isWanted) : this.selected();
    return this.reported(isLimited ? selected.filter(holdsIt) : selected);
  }

  attributes(): [Element, string][] {
    const found: [Element, string][] = [];
    const names = (this.rule.attribute ?? []).map((name) => name.toLowerCase());
    for (const element of this.selected()) {
      for (const name of names) {
        const value = Object.hasOwn(element.attribs, name) ? element.attribs[name] : undefined;
        if ((value === undefined && this.rule.type === 'remove_attribute') || !this.admits(value ?? '')) continue;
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
    return this.reported(nodes.filter((node) => this.admits(node.data)));
  }

  private selected(): Element[] {
    return this.rule.selector ? select(this.root, this.rule.selector) : descendants(this.root).filter(isTag);
  }

  private admits(content: string): boolean {
    const { contains, matches } = this.rule;
    return (contains === undefined || content.includes(contains)) && (!matches || isFoundIn(matches, content));
  }

  private reported<T extends ChildNode>(nodes: T[]): T[] {
    for (const node of nodes) this.observer.matched?.(this.rule, () => outerHtml(node));
    return nodes;
  }
}

const fragment = (html = ''): ChildNode[] => parse(html, 'fragment').children;

const TRANSFORMS: Record<TransformType, (targets: Targets, rule: Transform) => void> = {
  remove: (targets) => replaceNodes(targets.elements(), () => []),
  replace: (targets, { html }) => replaceNodes(targets.elements(), () => fragment(html)),
  unwrap: (targets) => replaceNodes(targets.elements(), (element) => element.children),
  unwrap_root: (targets) => replaceNodes(targets.roots(), (element) => element.children),
  remove_comments: (targets) => replaceNodes(targets.leaves(isComment), () => []),
  remove_text: (targets) => replaceNodes(targets.leaves(isText), () => []),
  decode_cloudflare_emails: (targets) => decodeCloudflareEmails(targets.elements(isCloudflareEmail)),

  strip(targets) {
    for (const element of targets.elements()) setText(element, rubyStrip(textOf(element)));
  },

  empty(targets, { html }) {
    for (const element of targets.elements()) setChildren(element, fragment(html));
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
    // Inner elements first: a parent's order depends on theirs.
    for (const element of targets.elements().reverse()) sortChildren(element);
  },

  collapse_whitespace(targets) {
    for (const text of targets.leaves(isText)) {
      if (hasAncestor(text, ({ name }) => PREFORMATTED.has(name))) continue;
      // A line break ends a script's comment, so it is more than white space there.
      const lines = parentName(text) === 'script' && text.data.includes('//') ? text.data.split('\n') : [text.data];
      text.data = lines.map(collapseSpace).filter(Boolean).join('\n');
    }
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

/** Texts stay where they are, as they part the items. Items sort by their words first, so a token decides last. */
function sortChildren(element: Element): void {
  const key = (node: ChildNode): string => {
    const words = collapseSpace(textOf(node));
    return `${isTag(node) ? node.name : ''} ${words}\0${outerHtml(node).replace(/>\s+</g, '><')}`;
  };
  const items = element.children
    .filter((node) => !isText(node))
    .map((node) => ({ node, key: key(node) }))
    .sort((a, b) => byCodeUnits(a.key, b.key));
  let next = 0;
  const hasWords = element.children.some((node) => isText(node) && !isBlank(node.data));
  const slots = hasWords ? element.children : element.children.filter((node) => !isText(node));
  setChildren(
    element,
    slots.map((node) => (isText(node) ? node : items[next++].node)),
  );
}

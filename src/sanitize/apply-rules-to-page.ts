import { type ChildNode, cloneNode, Document, Element, isText } from 'domhandler';
import { descendants, hasAncestor, isBlank, outermost, replaceNodes, setChildren } from '../html/dom-helpers.js';
import { copyMarks } from '../html/error-and-whitespace-marks.js';
import { select } from '../html/select.js';
import { outerHtml } from '../html/serialize.js';
import { applyTransform } from './dom-transforms.js';
import { gsub } from './match-and-substitute-patterns.js';
import { dropBlankLines, print } from './pretty-print-html.js';
import { reparseRewrittenElement } from './reparse-rewritten-element.js';
import type { Rule, RuleObserver, Rules, Substitution } from './rule-types.js';
import { type MarkedText, ReplacementLog } from './track-error-and-space-offsets.js';

export interface NormalizeOptions {
  observer?: RuleObserver;
  /** Keep the white space between words, for reading the result as text. */
  keepWordSpaces?: boolean;
}

/**
 * Turns a parsed page into its normal form, and edits the tree in doing so. `rules` are those that apply to the page's
 * path.
 */
export function normalize(page: Document, rules: Rules, options: NormalizeOptions = {}): MarkedText {
  const printed = printWithDomRules(page, rules, options);
  // The search for blank lines is slow, and a replacement that has words and no line break cannot have left one.
  let mayHaveBlankLines = false;
  const form = applyPageRules(printed, rules, options.observer, (replacement) => {
    mayHaveBlankLines ||= isBlank(replacement) || replacement.includes('\n');
  });
  return mayHaveBlankLines ? dropBlankLines(form) : form;
}

/**
 * Whether any rule edits the tree, in which case two versions of a page cannot share nodes. The `Record` type makes
 * each new kind of rule answer here.
 */
export function editsTree({ removeSpacing, regions, selector, transforms, substitutions }: Rules): boolean {
  const edits: Record<keyof Rules, boolean> = {
    removeSpacing: !!removeSpacing[0]?.value,
    regions: regions.length > 0,
    selector: selector.length > 0,
    transforms: transforms.length > 0,
    substitutions: substitutions.some((rule) => rule.selector),
  };
  return Object.values(edits).includes(true);
}

/** The text that rules with no selector see. */
function printWithDomRules(page: Document, rules: Rules, options: NormalizeOptions): MarkedText {
  const { observer = {}, keepWordSpaces = false } = options;
  if (rules.removeSpacing[0]?.value) removeSpacing(page, rules.removeSpacing[0], observer);
  const root = keepSelectedElements(page, rules, observer);
  for (const rule of rules.transforms) {
    // Trimming each text would join words that stand in different elements.
    if (keepWordSpaces && (rule.type === 'collapse_whitespace' || rule.type === 'tidy_whitespace')) continue;
    observer.starts?.(rule);
    applyTransform(root, rule, observer);
  }
  for (const rule of rules.substitutions) {
    if (rule.selector) substituteInElements(root, rule, rule.selector, observer);
  }
  return print(root, keepWordSpaces);
}

/** Applies the rules that have no selector. They also serve for CSS, JSON and other text. */
export function applyPageRules(
  { text, marks }: MarkedText,
  rules: Rules,
  observer: RuleObserver = {},
  onReplace?: (replacement: string) => void,
): MarkedText {
  for (const rule of rules.substitutions) {
    if (rule.selector) continue;
    observer.starts?.(rule);
    const replacements = new ReplacementLog(text);
    text = substitute(text, rule, observer, replacements, onReplace);
    marks = replacements.apply(marks);
  }
  return { text, marks };
}

function substitute(
  text: string,
  rule: Substitution,
  observer: RuleObserver,
  replacements: ReplacementLog,
  onReplace?: (replacement: string) => void,
): string {
  return gsub(text, rule.pattern, rule.substitute, (found, replacement, match) => {
    replacements.replace(match.index, found, replacement, match.slice(1));
    observer.matched?.(rule, () => found);
    onReplace?.(replacement);
  });
}

function removeSpacing(root: Document, rule: Rule, observer: RuleObserver): void {
  for (const node of descendants(root)) {
    if (!isText(node) || !node.data.includes('  ')) continue;
    observer.matched?.(rule, () => node.data);
    node.data = node.data.replace(/ {2,}/g, ' ');
  }
}

function keepSelectedElements(root: Document, { regions, selector }: Rules, observer: RuleObserver): Document {
  const find = (rule: Rule, query: string): Element[] => {
    observer.starts?.(rule);
    const found = outermost(select(root, query));
    for (const element of found) observer.matched?.(rule, () => outerHtml(element));
    return found;
  };
  if (regions.length === 0 && selector.length === 0) return root;

  const wrappers: ChildNode[] = regions.map((region) => {
    const wrapper = new Element('region', { id: region.name }, []);
    // Regions may overlap, so each takes a copy.
    setChildren(wrapper, find(region, region.selector).map(cloneWithMarks));
    return wrapper;
  });
  const selected = new Document([]);
  setChildren(selected, wrappers.length > 0 ? wrappers : find(selector[0], selector[0].value));
  return selected;
}

function cloneWithMarks(element: Element): Element {
  const copy = cloneNode(element, true);
  copyMarks(element, copy);
  return copy;
}

function substituteInElements(root: Document, rule: Substitution, selector: string, observer: RuleObserver): void {
  observer.starts?.(rule);
  const rewritten = new Map<Element, ChildNode[]>();
  for (const element of select(root, selector)) {
    // An ancestor's HTML included this element, so the rule has been applied to it already.
    if (rewritten.size > 0 && hasAncestor(element, (ancestor) => rewritten.has(ancestor))) continue;
    const html = outerHtml(element);
    const replacements = new ReplacementLog(html);
    const result = substitute(html, rule, observer, replacements);
    if (result !== html) rewritten.set(element, reparseRewrittenElement(element, result, replacements));
  }
  replaceNodes([...rewritten.keys()], (element) => rewritten.get(element) ?? []);
}

import type { AnyNode, Container, Root } from 'postcss';
import { lazyRequire } from '../base/lazy-load.js';
import { canonicalizeSelector, canonicalizeValue } from './canonical-form.js';
import { normalizeSelector, normalizeValue } from './normalize-formatting.js';

const safeParser = lazyRequire<(css: string, options: object) => Root>('postcss-safe-parser');

/** `value` is shown to the user, and `meaning`, its canonical form, is compared. */
export type Declaration = [property: string, value: string, meaning: string];

/** Declarations that follow each other under one selector. A statement such as `@import` has none. */
export interface StyleRule {
  /** The selector after the at-rules and rules around it, such as `@media print › p`. */
  selector: string;
  /** The selector's canonical form, which is equal for selectors that select the same elements. */
  meaning: string;
  declarations: Declaration[];
}

type RuleContext = Omit<StyleRule, 'declarations'>;

const STRAY = 'stray text';

/** A stylesheet as a flat list, in its order, less its formatting, comments and empty rules. */
export function parseStyleRules(css: string): StyleRule[] {
  const rules: StyleRule[] = [];
  let currentRule: StyleRule | undefined;
  const addDeclaration = (context: RuleContext, property: string, value: string): void => {
    if (currentRule?.meaning !== context.meaning) {
      currentRule = { ...context, declarations: [] };
      rules.push(currentRule);
    }
    currentRule.declarations.push([property, value, canonicalizeValue(value, property)]);
  };
  // PostCSS skips a stray brace or semicolon, but a browser drops the next rule for it, so it is kept as a declaration.
  const noteStray = (context: RuleContext, raw: unknown, isAmongRules: boolean): void => {
    const stray = String(raw ?? '').replace(isAmongRules ? /\s/g : /[\s;]/g, '');
    if (stray) addDeclaration(context, STRAY, stray);
  };

  const visit = (parent: Container, outer: RuleContext): void => {
    const isAmongRules = !parent.nodes?.some(({ type }) => type === 'decl') && parent.type !== 'rule';
    const nodes = (parent.nodes ?? []) as AnyNode[];
    for (const [index, node] of nodes.entries()) {
      noteStray(outer, node.raws.before, isAmongRules);
      if (node.type === 'decl') {
        const property = node.prop.startsWith('--') ? node.prop : node.prop.toLowerCase();
        addDeclaration(outer, property, normalizeValue(node.value, property) + (node.important ? ' !important' : ''));
        // PostCSS also repairs a missing semicolon, for which a browser drops both declarations.
        const [start, next] = [node, nodes[index + 1]].map((sibling) => sibling?.source?.start?.offset);
        if (next !== undefined && !css.slice(start, next).includes(';')) addDeclaration(outer, STRAY, 'no semicolon');
      } else if (node.type === 'rule') {
        const selector = normalizeSelector(node.selector) || 'no selector';
        const resolvedSelector = /keyframes [^›]*$/.test(outer.selector)
          ? selector.replace(/\bfrom\b/, '0%').replace(/\bto\b/, '100%')
          : selector;
        visit(node, nestContext(outer, resolvedSelector, canonicalizeSelector(resolvedSelector)));
        if (nodes[index + 1]) noteStray(outer, node.raws.ownSemicolon, isAmongRules);
      } else if (node.type === 'atrule' && node.name.toLowerCase() !== 'charset') {
        const context = nestContext(outer, normalizeAtRule(node.name.toLowerCase(), node.params));
        // Two `@font-face` rules in a row must not merge, and even an empty `@layer` sets the order of layers.
        const standsAlone = !node.nodes || !/^(?:media|supports|container)$/i.test(node.name);
        if (standsAlone) {
          currentRule = { ...context, declarations: [] };
          rules.push(currentRule);
        }
        visit(node, context);
      }
    }
    noteStray(outer, parent.raws.after, false);
  };
  visit(safeParser()(css, { map: false }), { selector: '', meaning: '' });
  return rules;
}

const nestContext = (outer: RuleContext, selector: string, meaning = selector): RuleContext =>
  outer.selector
    ? { selector: `${outer.selector} › ${selector}`, meaning: `${outer.meaning} › ${meaning}` }
    : { selector, meaning };

function normalizeAtRule(name: string, params: string): string {
  const normalized = normalizeValue(params)
    .replace(/ ?([<>]=?|=) ?(?=[^"]*$)/g, ' $1 ')
    .replace(/\)(?=[a-z])(?=[^"]*$)/gi, ') ');
  return `@${name} ${name === 'import' ? normalizeValue(params).replace(/^url\("?(.*?)"?\)/, '"$1"') : normalized}`.trim();
}

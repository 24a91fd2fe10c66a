import type { AnyNode, Container, Root } from 'postcss';
import { onDemand } from '../base/on-demand.js';
import { meaningOfSelector, meaningOfValue } from './canonical-form.js';
import { spellSelector, spellValue } from './normalize-spelling.js';

const safeParser = onDemand<(css: string, options: object) => Root>('postcss-safe-parser');

/** The value is shown, and its meaning is compared. */
export type Declaration = [property: string, value: string, meaning: string];

/** Declarations that follow each other under one selector. A statement such as `@import` has none. */
export interface StyleRule {
  /** With the at-rules and rules around it. */
  selector: string;
  /** Equal for selectors that select the same. */
  meaning: string;
  declarations: Declaration[];
}

type Place = Omit<StyleRule, 'declarations'>;

const STRAY = 'stray text';

/** A stylesheet as a flat list, in its order, less its formatting, comments and empty rules. */
export function rulesOf(css: string): StyleRule[] {
  const rules: StyleRule[] = [];
  let open: StyleRule | undefined;
  const declare = (place: Place, property: string, value: string): void => {
    if (open?.meaning !== place.meaning) {
      open = { ...place, declarations: [] };
      rules.push(open);
    }
    open.declarations.push([property, value, meaningOfValue(value, property)]);
  };
  // The parser passes over a brace or a semicolon that makes a browser drop the next rule.
  const noteStray = (place: Place, raw: unknown, isAmongRules: boolean): void => {
    const stray = String(raw ?? '').replace(isAmongRules ? /\s/g : /[\s;]/g, '');
    if (stray) declare(place, STRAY, stray);
  };

  const visit = (parent: Container, outer: Place): void => {
    const isAmongRules = !parent.nodes?.some(({ type }) => type === 'decl') && parent.type !== 'rule';
    const nodes = (parent.nodes ?? []) as AnyNode[];
    for (const [index, node] of nodes.entries()) {
      noteStray(outer, node.raws.before, isAmongRules);
      if (node.type === 'decl') {
        const property = node.prop.startsWith('--') ? node.prop : node.prop.toLowerCase();
        declare(outer, property, spellValue(node.value, property) + (node.important ? ' !important' : ''));
        // It also mends a lost semicolon, for which a browser drops both declarations.
        const [start, next] = [node, nodes[index + 1]].map((one) => one?.source?.start?.offset);
        if (next !== undefined && !css.slice(start, next).includes(';')) declare(outer, STRAY, 'no semicolon');
      } else if (node.type === 'rule') {
        const selector = spellSelector(node.selector) || 'no selector';
        const frame = /keyframes [^›]*$/.test(outer.selector)
          ? selector.replace(/\bfrom\b/, '0%').replace(/\bto\b/, '100%')
          : selector;
        visit(node, within(outer, frame, meaningOfSelector(frame)));
        if (nodes[index + 1]) noteStray(outer, node.raws.ownSemicolon, isAmongRules);
      } else if (node.type === 'atrule' && node.name.toLowerCase() !== 'charset') {
        const place = within(outer, atRuleOf(node.name.toLowerCase(), node.params));
        // Two of these in a row are not one, and even an empty layer takes its place in the order.
        const standsAlone = !node.nodes || !/^(?:media|supports|container)$/i.test(node.name);
        if (standsAlone) {
          open = { ...place, declarations: [] };
          rules.push(open);
        }
        visit(node, place);
      }
    }
    noteStray(outer, parent.raws.after, false);
  };
  visit(safeParser()(css, { map: false }), { selector: '', meaning: '' });
  return rules;
}

const within = (outer: Place, selector: string, meaning = selector): Place =>
  outer.selector
    ? { selector: `${outer.selector} › ${selector}`, meaning: `${outer.meaning} › ${meaning}` }
    : { selector, meaning };

function atRuleOf(name: string, params: string): string {
  const spelled = spellValue(params)
    .replace(/ ?([<>]=?|=) ?(?=[^"]*$)/g, ' $1 ')
    .replace(/\)(?=[a-z])(?=[^"]*$)/gi, ') ');
  return `@${name} ${name === 'import' ? spellValue(params).replace(/^url\("?(.*?)"?\)/, '"$1"') : spelled}`.trim();
}

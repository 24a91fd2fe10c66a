import type { AnyNode, Container, Root } from 'postcss';
import { onDemand } from '../../base/on-demand.js';
import { spellSelector, spellValue } from './style-spelling.js';

const safeParser = onDemand<(css: string, options: object) => Root>('postcss-safe-parser');

export type Declaration = [property: string, value: string];

/** Declarations that follow each other under one selector. A statement such as `@import` has none. */
export interface StyleRule {
  /** With the at-rules and rules around it. */
  selector: string;
  declarations: Declaration[];
}

const STRAY = 'stray text';

/** A stylesheet as a flat list, in its order, less its formatting, comments and empty rules. */
export function rulesOf(css: string): StyleRule[] {
  const rules: StyleRule[] = [];
  let open: StyleRule | undefined;
  const declare = (selector: string, ...declaration: Declaration): void => {
    if (open?.selector !== selector) {
      open = { selector, declarations: [] };
      rules.push(open);
    }
    open.declarations.push(declaration);
  };
  // The parser passes over a brace or a semicolon that makes a browser drop the next rule.
  const noteStray = (selector: string, raw: unknown, isAmongRules: boolean): void => {
    const stray = String(raw ?? '').replace(isAmongRules ? /\s/g : /[\s;]/g, '');
    if (stray) declare(selector, STRAY, stray);
  };

  const visit = (parent: Container, outer: string): void => {
    const isAmongRules = !parent.nodes?.some(({ type }) => type === 'decl') && parent.type !== 'rule';
    for (const node of (parent.nodes ?? []) as AnyNode[]) {
      noteStray(outer, node.raws.before, isAmongRules);
      if (node.type === 'decl') {
        const property = node.prop.startsWith('--') ? node.prop : node.prop.toLowerCase();
        declare(outer, property, spellValue(node.value, property) + (node.important ? ' !important' : ''));
        // It also mends a lost semicolon, for which a browser drops both declarations.
        const [start, next] = [node, node.next()].map((one) => one?.source?.start?.offset);
        if (next !== undefined && !css.slice(start, next).includes(';')) declare(outer, STRAY, 'no semicolon');
      } else if (node.type === 'rule') {
        const selector = spellSelector(node.selector);
        const frame = /keyframes [^›]*$/.test(outer)
          ? selector.replace(/\bfrom\b/, '0%').replace(/\bto\b/, '100%')
          : selector;
        visit(node, within(outer, frame));
        if (node.next()) noteStray(outer, node.raws.ownSemicolon, isAmongRules);
      } else if (node.type === 'atrule' && node.name.toLowerCase() !== 'charset') {
        const selector = within(outer, atRuleOf(node.name.toLowerCase(), node.params));
        // Two of these in a row are not one, and even an empty layer takes its place in the order.
        const standsAlone = !node.nodes || !/^(?:media|supports|container)$/i.test(node.name);
        if (standsAlone) {
          open = { selector, declarations: [] };
          rules.push(open);
        }
        visit(node, selector);
      }
    }
    noteStray(outer, parent.raws.after, false);
  };
  visit(safeParser()(css, { map: false }), '');
  return rules;
}

const within = (outer: string, own: string): string => (outer ? `${outer} › ${own}` : own);

function atRuleOf(name: string, params: string): string {
  const spelled = spellValue(params).replace(/ ?([<>]=?|=) ?(?=[^"]*$)/g, ' $1 ');
  return `@${name} ${name === 'import' ? spellValue(params).replace(/^url\((.*?)\)/, '"$1"') : spelled}`.trim();
}

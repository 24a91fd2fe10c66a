// Generated pages for the property tests.
import fc from 'fast-check';
import { comparePages } from '../../src/compare/compare-pages.js';
import { NO_RULES } from '../../src/sanitize/rule-types.js';

const word = fc.constantFrom('fox', 'red', 'Größe', '東京', '15', '4.50', 'a<b', 'R&D', '"q"', '!', 'x\u00a0y', '😀');

export const words = fc.array(word, { minLength: 1, maxLength: 4 }).map((list) => list.join(' '));

export const { nodes: tree } = fc.letrec((tie) => ({
  nodes: fc.array(fc.oneof({ maxDepth: 3 }, fc.record({ text: words }), tie('element')), {
    minLength: 1,
    maxLength: 4,
  }),
  element: fc.record({
    name: fc.constantFrom('div', 'p', 'b', 'span', 'li', 'a', 'pre', 'td', 'h2'),
    attributes: fc.dictionary(fc.constantFrom('class', 'title', 'href', 'data-x'), words, { maxKeys: 2 }),
    children: tie('nodes'),
  }),
}));

const escaped = (value) => value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

/** `edit` may rewrite each text and attribute value. */
export function toHtml(nodes, edit = (value) => value) {
  const toTag = ({ name, attributes, children }) => {
    const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(edit(value))}"`);
    return `<${name}${written.join('')}>${toHtml(children, edit)}</${name}>`;
  };
  return nodes.map((node) => (node.name ? toTag(node) : escaped(edit(node.text)))).join('');
}

export function compare(before, after, { mode = 'markup', ignoreWhitespace = false, rules = NO_RULES } = {}) {
  const asPage = (html) => ({ body: Buffer.from(html), type: 'text/html; charset=utf-8' });
  return comparePages(
    '/',
    { before: asPage(before), after: asPage(after) },
    { rules: { before: rules, after: rules }, mode, ignoreWhitespace },
  );
}

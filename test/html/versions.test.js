// Reading once what two versions share must give what reading each alone gives.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePage, parseVersions } from '../../src/html/parse.js';
import { print } from '../../src/sanitize/pretty-print-html.js';

const NAMES = ['div', 'p', 'b', 'span', 'li', 'td', 'pre', 'svg', 'g', 'a', 'script', 'title'];
const ODD = [
  '</body>',
  '<body id="b">',
  '</b>',
  '</div>',
  '<p>',
  '<li>',
  '<path/>',
  '<i/>',
  '<![CDATA[c]]>',
  '<',
  '<!--',
];
const leaf = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom('a', 'b c', ' ', '\n\n', '&amp;', '<br>', '<!--c-->', '<b>w</b> <b>w</b>') },
  fc.constantFrom(...ODD),
);
const { tokens } = fc.letrec((tie) => ({
  element: fc
    .tuple(fc.constantFrom(...NAMES), tie('tokens'))
    .map(([name, inner]) => [`<${name}>`, ...inner, `</${name}>`]),
  tokens: fc
    .array(fc.oneof({ maxDepth: 4, depthSize: 'large' }, leaf, tie('element'), tie('element')), { maxLength: 4 })
    .map((parts) => parts.flat()),
}));
const splice = fc.tuple(fc.nat(), fc.nat(2), fc.oneof(leaf, fc.constantFrom(...NAMES.map((name) => `<${name}>`), '')));

const formOf = ({ root, ...page }, keepsSpaces) => ({ ...print(root, keepsSpaces), ...page });

test('a page that follows another has the normal form and the marks that it has alone', { tags: 'slow' }, () => {
  let shares = 0;
  const sharesChildren = (node) => !!node.shared || !!node.children?.some(sharesChildren);
  const holds = (parts, splices, keepsSpaces) => {
    const edited = splices.reduce((all, [at, count, text]) => all.toSpliced(at % (all.length + 1), count, text), parts);
    const html = { before: `<body>${parts.join('')}`, after: `<body>${edited.join('')}` };
    const { before, after } = parseVersions(html);
    if (sharesChildren(after.root)) shares++;
    expect([before, after].map((page) => formOf(page, keepsSpaces))).toEqual(
      [html.before, html.after].map((text) => formOf(parsePage(text), keepsSpaces)),
    );
  };
  fc.assert(fc.property(tokens, fc.array(splice, { maxLength: 3 }), fc.boolean(), holds), { seed: 7, numRuns: 2000 });
  expect(shares).toBeGreaterThan(400);
});

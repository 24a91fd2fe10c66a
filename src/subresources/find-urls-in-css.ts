import { valueParser } from '../css/lazy-postcss-value-parser.js';
import { type AssetReference, roleByExtension } from './asset-reference-types.js';

const MAY_NAME_A_FILE = /url\(|image-set\(|@import/i;

const unescapeCss = (text: string): string =>
  text.replace(
    /\\(?:([\da-f]{1,5})\s?|(.))/gis,
    (_, code, character) => character ?? String.fromCodePoint(parseInt(code, 16)),
  );

/** Finds the files that a stylesheet or a `style` attribute references. */
export function findCssReferences(css: string): AssetReference[] {
  if (!MAY_NAME_A_FILE.test(css)) return [];
  const found: AssetReference[] = [];
  const add = (written: string, atRule = ''): void => {
    const url = unescapeCss(written);
    if (atRule !== 'namespace')
      found.push({
        url,
        role: atRule === 'import' ? 'stylesheet' : roleByExtension(url) === 'font' ? 'font' : 'image',
      });
  };
  let atRule: string | undefined;
  valueParser()(css).walk((node) => {
    if (node.type === 'space' || node.type === 'comment') return true;
    if (node.type === 'word') {
      // The prefix of a namespace stands between the keyword and its URL.
      atRule = /@(import|namespace)$/i.exec(node.value)?.[1].toLowerCase() ?? (atRule === 'namespace' ? atRule : '');
      return true;
    }
    if (node.type === 'string' && atRule === 'import') add(node.value, atRule);
    if (node.type === 'function' && /(?:^|[^\w-])url$/i.test(node.value)) {
      // Right after punctuation, as in `}url(`, the parser does not recognise a URL and splits it.
      const [first] = node.nodes;
      add(first?.type === 'string' ? first.value : valueParser().stringify(node.nodes).trim(), atRule);
    } else if (node.type === 'function' && /image-set$/i.test(node.value)) {
      for (const inner of node.nodes) if (inner.type === 'string') add(inner.value);
    }
    atRule = '';
    return true;
  });
  return found;
}

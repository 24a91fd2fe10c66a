// A page that moves to another folder takes its relative links along, and they then lead elsewhere.

import { pathKey } from '../../../base/paths.js';
import { bothSides, type Pair, SIDES } from '../../../base/sides.js';
import type { Edit } from '../../../compare/change.js';
import type { Comparison } from '../../../compare/compare-pages.js';
import { type FormOptions, formsOf, kindsOf } from '../../../compare/forms.js';
import type { Destination } from '../../../compare/path-map.js';
import { scanTags } from '../../../html/parse.js';
import { rulesFor } from '../../../sanitize/scope.js';
import { decodePage } from '../../../site/decode.js';
import type { Content } from '../../../site/page.js';
import { responseEdit } from '../response-edits.js';
import { targetsOf } from './updated-links.js';

const isRelative = (href: string): boolean => !/^\s*(?:[/#?]|\[site\]|[a-z][a-z\d+.-]*:|$)/i.test(href);

function relativeLinks(html: string): Set<string> {
  const hrefs = new Set<string>();
  let hasFixedBase = false;
  scanTags(html, ['a', 'area', 'base'], (name, { href = '' }) => {
    if (name === 'base') hasFixedBase ||= href !== '' && !isRelative(href);
    else if (isRelative(href)) hrefs.add(href);
  });
  return hasFixedBase ? new Set() : hrefs;
}

/** For the links that are written as before, and no longer lead to the page that they did. */
export function strandedLinkEdits(
  path: string,
  pages: Pair<Content>,
  comparison: Comparison,
  destination: Destination,
  { ruleMs }: Pick<FormOptions, 'ruleMs'>,
): Edit[] {
  const kinds = kindsOf(pages);
  if (destination(path) === path || comparison.mode === 'text' || SIDES.some((side) => kinds[side] !== 'html'))
    return [];
  const editsIn = (html: Pair<string>): Edit[] => {
    const kept = relativeLinks(html.after);
    return [...relativeLinks(html.before)].flatMap((href) => {
      const targets = kept.has(href) && targetsOf({ before: href, after: href }, path, comparison.bases, destination);
      return targets && pathKey(targets.due) !== pathKey(targets.after)
        ? [responseEdit('relative-link', targets.due, targets.after, 'served-badly')]
        : [];
    });
  };
  if (editsIn(bothSides((side) => decodePage(pages[side]))).length === 0) return [];
  // Only the links that the rules leave count.
  const rules = bothSides((side) => rulesFor(comparison.rules[side], path));
  return editsIn(formsOf(pages, rules, 'html', { ruleMs }));
}

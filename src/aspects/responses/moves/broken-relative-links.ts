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
import { createResponseEdit } from '../response-edits.js';
import { resolveMovedLink } from './updated-links.js';

const isRelative = (href: string): boolean => !/^\s*(?:[/#?]|\[site\]|[a-z][a-z\d+.-]*:|$)/i.test(href);

function findRelativeLinks(html: string): Set<string> {
  const hrefs = new Set<string>();
  let hasFixedBase = false;
  scanTags(html, ['a', 'area', 'base'], (name, { href = '' }) => {
    if (name === 'base') hasFixedBase ||= href !== '' && !isRelative(href);
    else if (isRelative(href)) hrefs.add(href);
  });
  return hasFixedBase ? new Set() : hrefs;
}

/** Reports unchanged links that no longer lead to the same page. */
export function findBrokenRelativeLinks(
  path: string,
  pages: Pair<Content>,
  comparison: Comparison,
  destination: Destination,
  { ruleMs }: Pick<FormOptions, 'ruleMs'>,
): Edit[] {
  const kinds = kindsOf(pages);
  if (destination(path) === path || comparison.mode === 'text' || SIDES.some((side) => kinds[side] !== 'html'))
    return [];
  const findEdits = (html: Pair<string>): Edit[] => {
    const kept = findRelativeLinks(html.after);
    return [...findRelativeLinks(html.before)].flatMap((href) => {
      const targets =
        kept.has(href) && resolveMovedLink({ before: href, after: href }, path, comparison.bases, destination);
      return targets && pathKey(targets.due) !== pathKey(targets.after)
        ? [createResponseEdit('relative-link', targets.due, targets.after, 'served-badly')]
        : [];
    });
  };
  if (findEdits(bothSides((side) => decodePage(pages[side]))).length === 0) return [];
  // Only the links that the rules leave count.
  const rules = bothSides((side) => rulesFor(comparison.rules[side], path));
  return findEdits(formsOf(pages, rules, 'html', { ruleMs }));
}

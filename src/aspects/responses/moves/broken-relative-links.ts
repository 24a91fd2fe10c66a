// A page that moves to another folder takes its relative links along, and they then lead elsewhere.

import { bothSides, type Pair, SIDES } from '../../../base/sides.js';
import { pathKey } from '../../../base/url-paths.js';
import type { Edit } from '../../../compare/change.js';
import type { Comparison } from '../../../compare/compare-pages.js';
import type { PathMapper } from '../../../compare/map-old-paths-to-new.js';
import { buildNormalForms, detectContentKinds, type NormalFormOptions } from '../../../compare/sanitize-page-pair.js';
import { scanTags } from '../../../html/parse.js';
import { selectRulesForPath } from '../../../sanitize/rules-for-path.js';
import { decodePage } from '../../../site/decode-body.js';
import type { Content } from '../../../site/page-and-failure-types.js';
import { createResponseEdit } from '../diff-status-redirects-headers.js';
import { resolveMovedLink } from './ignore-links-that-follow-moves.js';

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
  destination: PathMapper,
  { ruleMs }: Pick<NormalFormOptions, 'ruleMs'>,
): Edit[] {
  const kinds = detectContentKinds(pages);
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
  const rules = bothSides((side) => selectRulesForPath(comparison.rules[side], path));
  return findEdits(buildNormalForms(pages, rules, 'html', { ruleMs }));
}

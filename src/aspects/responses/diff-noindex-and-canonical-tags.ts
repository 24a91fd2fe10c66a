// What a page's head tells search engines. It counts even where only the text, or a part of the page, is compared.

import { bothSides, type Pair, SIDES } from '../../base/sides.js';
import { pathKey } from '../../base/url-paths.js';
import type { Edit } from '../../compare/change.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { scanTags } from '../../html/parse.js';
import { selectRulesForPath } from '../../sanitize/rules-for-path.js';
import { decodePage, detectContentKind } from '../../site/decode-body.js';
import type { Content } from '../../site/page-and-failure-types.js';
import { buildPageUrl, FOLDER_URL, findPathOnSite, isSameSiteHost } from '../../site/url-path-mapping.js';
import { createResponseEdit } from './diff-status-redirects-headers.js';

interface IndexingTags {
  isNoindex: boolean;
  /** A path, unless it is another site's. */
  canonical?: string;
}

function readIndexingTags(page: Content, path: string, base: string | undefined): IndexingTags {
  const head: IndexingTags = { isNoindex: false };
  if (detectContentKind(page) !== 'html') return head;
  const baseUrl = new URL(base ?? FOLDER_URL);
  const from = buildPageUrl(baseUrl.href, path);
  scanTags(decodePage(page), ['meta', 'link'], (_, { name = '', content = '', rel = '', href }) => {
    head.isNoindex ||= /^(?:robots|googlebot|bingbot)$/i.test(name) && /\b(?:noindex|(?<!:\s?)none)\b/i.test(content);
    if (!/\bcanonical\b/i.test(rel) || !href || !URL.canParse(href, from)) return;
    const url = new URL(href, from);
    // A folder has no host that would tell its own URLs from others.
    const localPath = base === undefined ? url.pathname : isSameSiteHost(url, baseUrl) && findPathOnSite(url, baseUrl);
    head.canonical ??= localPath ? pathKey(localPath + url.search) : url.href;
  });
  return head;
}

function leavesHeadOut(path: string, { mode, rules }: Comparison): boolean {
  const pathRules = SIDES.map((side) => selectRulesForPath(rules[side], path));
  return mode === 'text' || pathRules.some(({ selector, regions }) => selector.length + regions.length > 0);
}

/** Reports a new `noindex` or a wrong canonical URL, where the markup diff would not show it. */
export function diffIndexingTags(
  path: string,
  pages: Pair<Content>,
  comparison: Comparison,
  moved: (path: string) => string,
): Edit[] {
  const paths = { before: path, after: moved(path) };
  const isLeftOut = leavesHeadOut(path, comparison);
  if (!isLeftOut && paths.before === paths.after) return [];
  const { before, after } = bothSides((side) => readIndexingTags(pages[side], paths[side], comparison.bases?.[side]));
  const counts = (header: string): boolean => !comparison.headers?.drop.includes(header);
  const edits: Edit[] = [];
  if (isLeftOut && after.isNoindex && !before.isNoindex && counts('x-robots-tag'))
    edits.push(createResponseEdit('meta-robots', null, 'noindex', 'noindex'));

  const expected = before.canonical?.startsWith('/') ? pathKey(moved(before.canonical)) : before.canonical;
  const isElsewhere = !!after.canonical && after.canonical !== expected && after.canonical !== pathKey(paths.after);
  // A canonical URL that still names a moved page's old path is unchanged markup, so it is reported here.
  if (isElsewhere && (isLeftOut || before.canonical === after.canonical) && counts('link'))
    edits.push(createResponseEdit('canonical-url', expected ?? null, after.canonical ?? null, 'canonical'));
  return edits;
}

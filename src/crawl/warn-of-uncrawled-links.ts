// Says what a crawl left out: how much, an example, and the setting that brings it in.

import { quoteForShell } from '../base/shell-quoting.js';
import { byCodeUnits, clip, listSome, plural } from '../base/text-helpers.js';
import { pathKey, withoutQuery } from '../base/url-paths.js';
import { scoreBaseMatch } from '../site/url-path-mapping.js';
import type { CrawlSettings, SiteCrawl } from './crawl-site.js';
import { withoutTokens } from './detect-state-changing-links.js';
import { parseQueryParameters, withFollowedQuery, withoutSession } from './filter-query-parameters.js';
import type { LeftOutLinks } from './link-filter.js';
import { suggestQueryParameters } from './suggest-query-parameters.js';

const MAX_BROKEN_LINKS_SHOWN = 50;

/** A message about what a crawl left out. It is a warning if the user is unlikely to have meant that. */
export interface CoverageMessage {
  type: 'warning' | 'notice';
  message: string;
}

const warning = (message: string): CoverageMessage => ({ type: 'warning', message });
const notice = (message: string): CoverageMessage => ({ type: 'notice', message });

const listExamples = (links: Iterable<string>, maxCount = 3): string =>
  listSome(
    [...links].sort(byCodeUnits).map((link) => clip(withoutTokens(link), 120)),
    maxCount,
  );

const LOGIN_ADVICE = 'Give the config a "login", or a session in curl_opts.cookiefile.';

export function explainEmptyCrawl(base: string, { broken, offSite, loginAtRoot }: SiteCrawl): string {
  const target = offSite.get('/');
  const cause = loginAtRoot
    ? `it leads only to the login form at ${loginAtRoot}. ${LOGIN_ADVICE}`
    : target
      ? `it redirects off the site, to ${target}. If that is the site, use it as the URL.`
      : (broken.find((link) => link.path === '/') ?? broken[0])?.message;
  return `Found no pages at ${base}: ${cause ?? 'it holds no HTML file that the settings allow.'}`;
}

export function describeBrokenLinks(base: string, { broken }: SiteCrawl): CoverageMessage[] {
  const links = broken.toSorted((a, b) => byCodeUnits(pathKey(a.path), pathKey(b.path)));
  const hiddenCount = links.length - MAX_BROKEN_LINKS_SHOWN;
  return [
    ...links
      .slice(0, MAX_BROKEN_LINKS_SHOWN)
      .map(({ path, foundOn, message }) =>
        foundOn ? `Broken link to ${path} on ${foundOn}: ${message}` : `Cannot read ${path}: ${message}`,
      ),
    ...(hiddenCount > 0 ? [`${base} has ${plural(hiddenCount, 'more broken link')}.`] : []),
  ].map(warning);
}

export function describeSideCoverage(
  base: string,
  { pages, offSite, beyondDepth, loginAtRoot }: SiteCrawl,
  { depth }: CrawlSettings,
): CoverageMessage[] {
  const messages: CoverageMessage[] = [];
  if (loginAtRoot) {
    const others = pages.size > 1 ? ` and the ${plural(pages.size - 1, 'page')} that it leads to` : '';
    messages.push(warning(`The crawl of ${base} found only a login form${others}. ${LOGIN_ADVICE}`));
  }
  if (offSite.size > 0)
    messages.push(
      notice(`Left out ${plural(offSite.size, 'path')} for redirecting off ${base}: ${listExamples(offSite.keys())}.`),
    );
  if (beyondDepth.length > 0) {
    const links = `${plural(beyondDepth.length, 'link')} on ${base} not followed (${listExamples(beyondDepth, 2)})`;
    messages.push(warning(`Depth ${depth} left ${links}. Raise settings.depth to go further.`));
  }
  return messages;
}

/**
 * Describes the skipped links of both sides at once, as they mostly have the same. `paths` are the paths that were
 * found.
 */
export function describeSkippedLinks(
  leftOut: LeftOutLinks,
  paths: string[],
  bases: string[],
  settings: CrawlSettings,
): CoverageMessage[] {
  const { stateChanging, excluded } = leftOut;
  const messages = [
    ...describeDroppedQueries([...leftOut.queries], paths, settings),
    ...describeLinksOutsideBase(leftOut.outsideBase, paths, bases),
  ];
  if (stateChanging.size > 0) {
    const links = plural(
      stateChanging.size,
      'link that may log out or change the site',
      'links that may log out or change the site',
    );
    // A site has many links of one kind, such as `/posts/N/delete`, and the examples should show the other kinds too.
    const linksByKind = new Map(
      [...stateChanging].sort(byCodeUnits).map((link) => [link.replace(/\d+|=[^&]*(?=&)/g, ''), link]),
    );
    const shown = [...linksByKind.values()].sort((a, b) => a.length - b.length).slice(0, 8);
    const more = stateChanging.size > shown.length ? ' and others' : '';
    messages.push(
      notice(
        `Skipped ${links}: ${listExamples(shown, 8)}${more}. A pattern in settings.include that spells one out lets it in.`,
      ),
    );
  }
  if (excluded.size > 0) {
    const key = settings.exclude.length > 0 ? 'exclude' : 'include';
    messages.push(notice(`settings.${key} left out ${plural(excluded.size, 'path')}: ${listExamples(excluded)}.`));
  }
  return messages;
}

/** Quotes a name such as `tx_news[id]`, which YAML would misread in a list. */
const quoteForYaml = (name: string): string => (name.includes('[') ? `'${name}'` : name);

function describeDroppedQueries(
  shortenedLinks: string[],
  paths: string[],
  { followQueries }: CrawlSettings,
): CoverageMessage[] {
  const followed = Array.isArray(followQueries) ? followQueries : [];
  const suggestSetting = (names: string[]): string =>
    `set "follow_queries: [${names.map(quoteForYaml).join(', ')}]" under settings, or pass --follow-queries=${quoteForShell(names.join(','))}`;
  const messages: CoverageMessage[] = [];

  const pathsWithQuery = paths.filter((path) => path.includes('?'));
  const {
    multiplying: [worstParameter],
    pageParameters: sufficientParameters,
  } = suggestQueryParameters(pathsWithQuery, []);
  const pathCount = pathsWithQuery.filter((path) =>
    parseQueryParameters(path).some(({ name }) => name === worstParameter),
  ).length;
  if (worstParameter && pathCount >= 10 && (followQueries === true || followed.includes(worstParameter))) {
    const remainingParameters =
      followQueries === true ? sufficientParameters : followed.filter((name) => name !== worstParameter);
    const remedy =
      remainingParameters.length > 0 ? suggestSetting(remainingParameters) : 'turn settings.follow_queries off';
    messages.push(
      notice(
        `The parameter "${worstParameter}" multiplies paths: ${plural(pathCount, 'path')} have it. If those are only views of other pages, ${remedy}.`,
      ),
    );
  }
  if (shortenedLinks.length === 0) return messages;

  const { pageParameters, multiplying } = suggestQueryParameters(shortenedLinks, followed);
  const suggested = [...followed, ...pageParameters];
  const gainedLinks = shortenedLinks.filter(
    (link) => withFollowedQuery(link, suggested) !== withFollowedQuery(link, followed),
  );
  const names = new Set(shortenedLinks.flatMap((link) => parseQueryParameters(link).map(({ name }) => clip(name, 30))));
  const dropped = listSome([...names].filter((name) => !followed.includes(name)).sort(byCodeUnits), 8);
  const summary = `Dropped ${followed.length > 0 ? 'a part of the query' : 'the query'} of ${plural(shortenedLinks.length, 'link')}, such as ${listExamples([(gainedLinks.length > 0 ? gainedLinks : shortenedLinks).sort(byCodeUnits)[0]])} (parameters: ${dropped}).`;
  const multiplyingNote = multiplying.length > 0 ? ` "${multiplying[0]}" would multiply paths.` : '';
  messages.push(
    pageParameters.length > 0
      ? warning(`${summary} To reach the pages behind them, ${suggestSetting(suggested)}.${multiplyingNote}`)
      : notice(`${summary} None seems to make a page; settings.follow_queries lists those that do.${multiplyingNote}`),
  );
  return messages;
}

function describeLinksOutsideBase(urls: Set<string>, paths: string[], bases: string[]): CoverageMessage[] {
  const sites = bases.map((base) => new URL(base));
  const outside = [...urls]
    .map((href) => new URL(href))
    .filter((url) => sites.every((site) => scoreBaseMatch(url, site) === 0));
  if (outside.length === 0) return [];
  const links = new Set(outside.map(({ pathname }) => withoutQuery(withoutSession(pathname))));
  const site = sites.find(({ host }) => host === outside[0].host) ?? sites[0];
  const namesFile = /\.\w+$/.test(site.pathname);
  let folder = site.pathname.replace(/[^/]*$/, '');
  while (folder !== '/' && ![...links].some((link) => link.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, '');
  const cause = namesFile ? `${site.pathname}, which names a file` : `the base path ${site.pathname}`;
  const message = `Left out ${plural(links.size, 'link')} outside ${cause}: ${listExamples(links)}. With ${site.origin + folder} as the side's url, the crawl takes in more.`;
  return [namesFile || paths.length === 1 ? warning(message) : notice(message)];
}

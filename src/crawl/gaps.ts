// Says what a crawl left out: how much, an example, and the setting that brings it in.

import { pathKey, withoutQuery } from '../base/paths.js';
import { shellWord } from '../base/shell.js';
import { byCodeUnits, clip, listSome, plural } from '../base/text.js';
import { claimOn } from '../site/urls.js';
import type { CrawlSettings, SiteCrawl } from './crawl-site.js';
import type { LeftOut } from './link-filter.js';
import { parametersOf, withFollowedQuery, withoutSession } from './queries.js';
import { adviseOn } from './query-advice.js';
import { withoutTokens } from './state-changing-links.js';

const MOST_BROKEN_LINKS_SHOWN = 50;

/** A warning is for what the user is unlikely to have meant. */
export interface Gap {
  type: 'warning' | 'notice';
  message: string;
}

const warning = (message: string): Gap => ({ type: 'warning', message });
const notice = (message: string): Gap => ({ type: 'notice', message });

const examples = (links: Iterable<string>, most = 3): string =>
  listSome(
    [...links].sort(byCodeUnits).map((link) => clip(withoutTokens(link), 120)),
    most,
  );

const LOGIN_ADVICE = 'Give the config a "login", or a session in curl_opts.cookiefile.';

export function whyEmpty(base: string, { broken, offSite, loginAtRoot }: SiteCrawl): string {
  const target = offSite.get('/');
  const cause = loginAtRoot
    ? `it leads only to the login form at ${loginAtRoot}. ${LOGIN_ADVICE}`
    : target
      ? `it redirects off the site, to ${target}. If that is the site, use it as the URL.`
      : (broken.find((link) => link.path === '/') ?? broken[0])?.message;
  return `Found no pages at ${base}: ${cause ?? 'it holds no HTML file that the settings allow.'}`;
}

export function brokenLinksOf(base: string, { broken }: SiteCrawl): Gap[] {
  const links = broken.toSorted((a, b) => byCodeUnits(pathKey(a.path), pathKey(b.path)));
  const unshown = links.length - MOST_BROKEN_LINKS_SHOWN;
  return [
    ...links
      .slice(0, MOST_BROKEN_LINKS_SHOWN)
      .map(({ path, foundOn, message }) =>
        foundOn ? `Broken link to ${path} on ${foundOn}: ${message}` : `Cannot read ${path}: ${message}`,
      ),
    ...(unshown > 0 ? [`${base} has ${plural(unshown, 'more broken link')}.`] : []),
  ].map(warning);
}

export function gapsOfSide(
  base: string,
  { pages, offSite, beyondDepth, loginAtRoot }: SiteCrawl,
  { depth }: CrawlSettings,
): Gap[] {
  const gaps: Gap[] = [];
  if (loginAtRoot) {
    const others = pages.size > 1 ? ` and the ${plural(pages.size - 1, 'page')} that it leads to` : '';
    gaps.push(warning(`The crawl of ${base} found only a login form${others}. ${LOGIN_ADVICE}`));
  }
  if (offSite.size > 0)
    gaps.push(
      notice(`Left out ${plural(offSite.size, 'path')} for redirecting off ${base}: ${examples(offSite.keys())}.`),
    );
  if (beyondDepth.length > 0) {
    const links = `${plural(beyondDepth.length, 'link')} on ${base} not followed (${examples(beyondDepth, 2)})`;
    gaps.push(warning(`Depth ${depth} left ${links}. Raise settings.depth to go further.`));
  }
  return gaps;
}

/** For both sides at once, which mostly have the same links. `paths` are those that were found. */
export function gapsOfLinks(leftOut: LeftOut, paths: string[], bases: string[], settings: CrawlSettings): Gap[] {
  const { acting, excluded } = leftOut;
  const gaps = [...queryGaps([...leftOut.queries], paths, settings), ...outsideGaps(leftOut.outsideBase, paths, bases)];
  if (acting.size > 0) {
    const links = plural(
      acting.size,
      'link that may log out or change the site',
      'links that may log out or change the site',
    );
    // A site has many links of one sort, and the examples should show the other sorts too.
    const sorts = new Map([...acting].sort(byCodeUnits).map((link) => [link.replace(/\d+|=[^&]*(?=&)/g, ''), link]));
    const shown = [...sorts.values()].sort((a, b) => a.length - b.length).slice(0, 8);
    const more = acting.size > shown.length ? ' and others' : '';
    gaps.push(
      notice(
        `Skipped ${links}: ${examples(shown, 8)}${more}. A pattern in settings.include that spells one out lets it in.`,
      ),
    );
  }
  if (excluded.size > 0) {
    const key = settings.exclude.length > 0 ? 'exclude' : 'include';
    gaps.push(notice(`settings.${key} left out ${plural(excluded.size, 'path')}: ${examples(excluded)}.`));
  }
  return gaps;
}

/** For YAML, as in `tx_news[id]`. */
const quoted = (name: string): string => (name.includes('[') ? `'${name}'` : name);

function queryGaps(shortened: string[], paths: string[], { followQueries }: CrawlSettings): Gap[] {
  const followed = Array.isArray(followQueries) ? followQueries : [];
  const setting = (names: string[]): string =>
    `set "follow_queries: [${names.map(quoted).join(', ')}]" under settings, or pass --follow-queries=${shellWord(names.join(','))}`;
  const gaps: Gap[] = [];

  const found = paths.filter((path) => path.includes('?'));
  const {
    multiplying: [worst],
    makingPages: enough,
  } = adviseOn(found, []);
  const times = found.filter((path) => parametersOf(path).some(({ name }) => name === worst)).length;
  if (worst && times >= 10 && (followQueries === true || followed.includes(worst))) {
    const rest = followQueries === true ? enough : followed.filter((name) => name !== worst);
    const remedy = rest.length > 0 ? setting(rest) : 'turn settings.follow_queries off';
    gaps.push(
      notice(
        `The parameter "${worst}" multiplies paths: ${plural(times, 'path')} have it. If those are only views of other pages, ${remedy}.`,
      ),
    );
  }
  if (shortened.length === 0) return gaps;

  const { makingPages, multiplying } = adviseOn(shortened, followed);
  const suggested = [...followed, ...makingPages];
  const gains = shortened.filter((link) => withFollowedQuery(link, suggested) !== withFollowedQuery(link, followed));
  const names = new Set(shortened.flatMap((link) => parametersOf(link).map(({ name }) => clip(name, 30))));
  const dropped = listSome([...names].filter((name) => !followed.includes(name)).sort(byCodeUnits), 8);
  const what = `Dropped ${followed.length > 0 ? 'a part of the query' : 'the query'} of ${plural(shortened.length, 'link')}, such as ${examples([(gains.length > 0 ? gains : shortened).sort(byCodeUnits)[0]])} (parameters: ${dropped}).`;
  const multiplies = multiplying.length > 0 ? ` "${multiplying[0]}" would multiply paths.` : '';
  gaps.push(
    makingPages.length > 0
      ? warning(`${what} To reach the pages behind them, ${setting(suggested)}.${multiplies}`)
      : notice(`${what} None seems to make a page; settings.follow_queries lists those that do.${multiplies}`),
  );
  return gaps;
}

function outsideGaps(urls: Set<string>, paths: string[], bases: string[]): Gap[] {
  const sites = bases.map((base) => new URL(base));
  const outside = [...urls]
    .map((href) => new URL(href))
    .filter((url) => sites.every((site) => claimOn(url, site) === 0));
  if (outside.length === 0) return [];
  const links = new Set(outside.map(({ pathname }) => withoutQuery(withoutSession(pathname))));
  const site = sites.find(({ host }) => host === outside[0].host) ?? sites[0];
  const namesFile = /\.\w+$/.test(site.pathname);
  let folder = site.pathname.replace(/[^/]*$/, '');
  while (folder !== '/' && ![...links].some((link) => link.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, '');
  const cause = namesFile ? `${site.pathname}, which names a file` : `the base path ${site.pathname}`;
  const message = `Left out ${plural(links.size, 'link')} outside ${cause}: ${examples(links)}. With ${site.origin + folder} as the side's url, the crawl takes in more.`;
  return [namesFile || paths.length === 1 ? warning(message) : notice(message)];
}

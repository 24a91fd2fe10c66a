// Guesses, from links alone, which parameters make a page and which only give another view of one.

import { groupBy } from '../base/group-by.js';
import { withoutQuery } from '../base/paths.js';
import { type Parameter, parametersOf, withParameters } from './queries.js';

const NAMES_A_PAGE = /^(?:id|p|page|paged|page_?id|title|node|article|post|product|cat|category|slug|path)$/i;

const TRACKS =
  /^(?:utm_\w+|fbclid|gclid|msclkid|mc_\w+|_ga|_gl|ref|referr?er|source|src|v|ver|version|t|ts|tseed|cb|nocache|_|itok|tok|\w*token|\w*nonce|sectok)$/i;

const GIVES_A_VIEW =
  /^(?:do|action|op|mode|view|format|print\w*|share|feed|amp|sort\w*|order\w*|o|dir|limit|per_?page|replytocom|rev\w*|oldid|diff|destination|next|redirect\w*|return\w*|highlight|_popup|all|\w*filters?|\w+__\w+)$/i;

/** A view that lists a site's pages leads to those that nothing else links to. */
const LISTS_PAGES = /^(?:index|sitemap|allpages)$/i;

export interface QueryAdvice {
  /** To add to `follow_queries`. */
  makingPages: string[];
  /** Parameters whose few values come back on many pages, the worst first. */
  multiplying: string[];
}

/** `followed` are the parameters that are known to make a page. */
export function adviseOn(links: string[], followed: string[]): QueryAdvice {
  const uses = links.flatMap((link) => {
    const all = parametersOf(link).filter(({ name }) => !TRACKS.test(name));
    return all.map((parameter) => ({ ...parameter, link, others: all.filter((other) => other !== parameter) }));
  });
  const byName = groupBy(uses, ({ name }) => name);

  const extraPaths = (name: string): number => {
    const own = byName.get(name) ?? [];
    const pages = new Set(own.map(({ link, others }) => withParameters(link, others))).size;
    const values = new Set(own.map(({ value }) => value)).size;
    const multiplies = GIVES_A_VIEW.test(name) ? own.length > 1 : pages > values && own.length >= 2 * values;
    return multiplies && !NAMES_A_PAGE.test(name) ? own.length : 0;
  };
  const multiplying = [...byName.keys()].filter(extraPaths).sort((a, b) => extraPaths(b) - extraPaths(a));

  const isKnown = ({ name }: Parameter): boolean => followed.includes(name) || NAMES_A_PAGE.test(name);
  // One that comes only with a view belongs to that view, and one that comes only with a file serves that.
  const alone = uses.filter(
    ({ link, value, others }) => others.every(isKnown) && !isFile(withoutQuery(link)) && !isFile(value),
  );
  // Beside a parameter that plainly makes pages the others are likely filters. If not, the next crawl suggests them.
  const plain = alone.filter(({ name }) => NAMES_A_PAGE.test(name) && !followed.includes(name));
  const paged = new Set(plain.map(({ link }) => withoutQuery(link)));
  const likely = new Set(
    [...plain, ...alone.filter(({ link }) => !paged.has(withoutQuery(link)))].map(({ name }) => name),
  );
  const makesPage = (name: string): boolean =>
    !GIVES_A_VIEW.test(name) &&
    !multiplying.includes(name) &&
    (likely.has(name) || (followed.length === 0 && NAMES_A_PAGE.test(name)));
  const lists = uses.filter(({ name, value }) => GIVES_A_VIEW.test(name) && LISTS_PAGES.test(value));
  const candidates = [...[...byName.keys()].filter(makesPage), ...lists.map(({ name, value }) => `${name}=${value}`)];
  // A name with other signs is more likely a value.
  const makingPages = [...new Set(candidates)].filter((name) => /^[\w.=[\]-]+$/.test(name) && !followed.includes(name));
  return { makingPages, multiplying };
}

const isFile = (name: string): boolean => /\.(?:css|js|png|jpe?g|gif|svg|webp|ico|pdf|zip)$/i.test(name);

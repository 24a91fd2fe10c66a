// Guesses, from links alone, which parameters make a page and which only give another view of one.

import { groupBy } from '../base/group-by.js';
import { withoutQuery } from '../base/url-paths.js';
import { parseQueryParameters, type QueryParameter, withParameters } from './filter-query-parameters.js';

const PAGE_PARAMETER = /^(?:id|p|page|paged|page_?id|title|node|article|post|product|cat|category|slug|path)$/i;

const TRACKING_PARAMETER =
  /^(?:utm_\w+|fbclid|gclid|msclkid|mc_\w+|_ga|_gl|ref|referr?er|source|src|v|ver|version|t|ts|tseed|cb|nocache|_|itok|tok|\w*token|\w*nonce|sectok)$/i;

const VIEW_PARAMETER =
  /^(?:do|action|op|mode|view|format|print\w*|share|feed|amp|sort\w*|order\w*|o|dir|limit|per_?page|replytocom|rev\w*|oldid|diff|destination|next|redirect\w*|return\w*|highlight|_popup|all|\w*filters?|\w+__\w+)$/i;

/** A view that lists a site's pages, such as `do=index`, leads to pages that nothing else links to. */
const PAGE_LIST_VALUE = /^(?:index|sitemap|allpages)$/i;

export interface QueryAdvice {
  /** Parameters that select a page, and so belong in `follow_queries`. */
  pageParameters: string[];
  /** Parameters whose few values come back on many pages, the worst first. */
  multiplying: string[];
}

/** `followed` are the parameters that are known to make a page. */
export function suggestQueryParameters(links: string[], followed: string[]): QueryAdvice {
  const uses = links.flatMap((link) => {
    const parameters = parseQueryParameters(link).filter(({ name }) => !TRACKING_PARAMETER.test(name));
    return parameters.map((parameter) => ({
      ...parameter,
      link,
      others: parameters.filter((other) => other !== parameter),
    }));
  });
  const usesByName = groupBy(uses, ({ name }) => name);

  const countExtraPaths = (name: string): number => {
    const usesOfName = usesByName.get(name) ?? [];
    const pageCount = new Set(usesOfName.map(({ link, others }) => withParameters(link, others))).size;
    const valueCount = new Set(usesOfName.map(({ value }) => value)).size;
    const multiplies = VIEW_PARAMETER.test(name)
      ? usesOfName.length > 1
      : pageCount > valueCount && usesOfName.length >= 2 * valueCount;
    return multiplies && !PAGE_PARAMETER.test(name) ? usesOfName.length : 0;
  };
  const multiplying = [...usesByName.keys()]
    .filter(countExtraPaths)
    .sort((a, b) => countExtraPaths(b) - countExtraPaths(a));

  const isKnown = ({ name }: QueryParameter): boolean => followed.includes(name) || PAGE_PARAMETER.test(name);
  // A parameter that appears only beside a view's, such as `sort`, belongs to that view. One that appears only with a
  // file serves that file.
  const standaloneUses = uses.filter(
    ({ link, value, others }) => others.every(isKnown) && !isFile(withoutQuery(link)) && !isFile(value),
  );
  // On a path with a parameter such as `id`, the others are likely filters. If they are not, the next crawl suggests
  // them.
  const pageUses = standaloneUses.filter(({ name }) => PAGE_PARAMETER.test(name) && !followed.includes(name));
  const pathsWithPageParameter = new Set(pageUses.map(({ link }) => withoutQuery(link)));
  const likelyNames = new Set(
    [...pageUses, ...standaloneUses.filter(({ link }) => !pathsWithPageParameter.has(withoutQuery(link)))].map(
      ({ name }) => name,
    ),
  );
  const makesPage = (name: string): boolean =>
    !VIEW_PARAMETER.test(name) &&
    !multiplying.includes(name) &&
    (likelyNames.has(name) || (followed.length === 0 && PAGE_PARAMETER.test(name)));
  const pageListUses = uses.filter(({ name, value }) => VIEW_PARAMETER.test(name) && PAGE_LIST_VALUE.test(value));
  const candidates = [
    ...[...usesByName.keys()].filter(makesPage),
    ...pageListUses.map(({ name, value }) => `${name}=${value}`),
  ];
  // A name with other characters is more likely a bare value, as in `?some/page`.
  const pageParameters = [...new Set(candidates)].filter(
    (name) => /^[\w.=[\]-]+$/.test(name) && !followed.includes(name),
  );
  return { pageParameters, multiplying };
}

const isFile = (name: string): boolean => /\.(?:css|js|png|jpe?g|gif|svg|webp|ico|pdf|zip)$/i.test(name);

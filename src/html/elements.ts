// What each element is, as far as parsing, printing and reading text go.

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

export const VOID = names(
  'area base basefont br col embed frame hr img input isindex keygen link meta param source track wbr',
);

/** Their text holds no markup and no character references. */
export const RAW_TEXT = names('script style xmp');

export const PREFORMATTED = names('pre textarea listing xmp');

export const IN_HEAD = names('base basefont link meta noframes noscript script style template title');

export const INVISIBLE = names('script style template noscript noframes iframe datalist');

/** Left open, these take the rest of the page out of sight. */
export const HIDES_CONTENT = new Set([...INVISIBLE, 'title']);

/** They stand in a line of text like a word. */
export const INLINE_BOX = names(
  'audio button canvas embed iframe img input math meter object progress select svg textarea video',
);

/** Their edges part words. Any other element flows with the text around it. */
export const BLOCK = names(`address article aside blockquote body br button caption center dd details dialog dir div dl
  dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li link main menu meta
  nav ol optgroup option p pre region section select summary table tbody td textarea tfoot th thead title tr ul`);

/** White space beside these changes nothing: blocks, but for two that draw nothing, and SVG's and MathML's boxes. */
export const PARTS_WORDS: ReadonlySet<string> = new Set(
  [...BLOCK, 'annotation', 'desc', 'mi', 'mn', 'mo', 'ms', 'mtext', 'search', 'text'].filter(
    (name) => name !== 'link' && name !== 'meta',
  ),
);

/** HTML 4's boolean attributes, which the normal form writes as `name="name"`. */
export const BOOLEAN_ATTRIBUTES = names(
  'checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected',
);

/** HTML 5's, which it writes as they came. */
export const LATER_BOOLEAN_ATTRIBUTES = names(`allowfullscreen async autofocus autoplay controls default formnovalidate
  hidden inert itemscope loop muted nomodule novalidate open playsinline required reversed`);

/** The start tags that end a paragraph in a browser, besides those in `ENDED_BY`. */
export const ENDS_PARAGRAPH_IN_HTML5 = names(
  'article aside details dialog figcaption figure footer header hgroup main nav search section summary',
);

const TABLE_SECTIONS = 'thead tbody tfoot';
const TABLE_PARTS = `${TABLE_SECTIONS} tr td th`;

/**
 * The start tags that end an element left open. They follow the Ruby SiteDiff's HTML 4 parser and not browsers,
 * so that existing selectors and patterns find the same tree.
 */
export const ENDED_BY: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  [
    'p',
    names(`address blockquote caption center col colgroup dd dir div dl dt fieldset form h1 h2 h3 h4 h5 h6 hr li listing
      menu ol p pre table ul xmp ${TABLE_PARTS}`),
  ],
  ['a', names('a td th')],
  ['li', names('li')],
  ['dt', names('dt dd')],
  ['dd', names('dt dd')],
  ['rt', names('rt rp')],
  ['rp', names('rt rp')],
  ['option', names('option optgroup')],
  ['optgroup', names('optgroup')],
  ['td', names(TABLE_PARTS)],
  ['th', names(TABLE_PARTS)],
  ['tr', names(`${TABLE_SECTIONS} tr`)],
  ['thead', names(TABLE_SECTIONS)],
  ['tbody', names(TABLE_SECTIONS)],
  ['tfoot', names(TABLE_SECTIONS)],
  ['caption', names(`${TABLE_SECTIONS} tr col colgroup`)],
  ['colgroup', names(`${TABLE_SECTIONS} tr colgroup`)],
  ...['b', 'font', 'i', 'span', 'u'].map((name) => [name, names('td th')] as const),
]);

/** An end tag closes no element of a higher rank, so a stray `</span>` cannot break out of a table cell. */
export const END_RANK: ReadonlyMap<string, number> = new Map(
  Object.entries({ div: 1, td: 2, th: 2, tr: 3, thead: 4, tbody: 4, tfoot: 4, table: 5 }),
);

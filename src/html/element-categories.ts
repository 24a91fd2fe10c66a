// The categories of HTML elements and attributes that parsing, printing and text extraction need.

const nameSet = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

export const VOID = nameSet(
  'area base basefont br col embed frame hr img input isindex keygen link meta param source track wbr',
);

/** Elements whose text holds no markup and no character references. */
export const RAW_TEXT = nameSet('script style xmp');

export const PREFORMATTED = nameSet('pre textarea listing xmp');

export const IN_HEAD = nameSet('base basefont link meta noframes noscript script style template title');

export const INVISIBLE = nameSet('script style template noscript noframes iframe datalist');

/** Elements that hide the rest of the page if their end tag is missing. */
export const HIDES_CONTENT = new Set([...INVISIBLE, 'title']);

/** Elements that stand in a line of text like a word. */
export const INLINE_BOX = nameSet(
  'audio button canvas embed iframe img input math meter object progress select svg textarea video',
);

/** Elements whose start and end are word boundaries. Any other element flows with the text around it. */
export const BLOCK =
  nameSet(`address article aside blockquote body br button caption center dd details dialog dir div dl
  dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li link main menu meta
  nav ol optgroup option p pre region section select summary table tbody td textarea tfoot th thead title tr ul`);

/**
 * Elements beside which white space changes nothing: the blocks except `link` and `meta`, which draw nothing, and the
 * boxes of SVG and MathML.
 */
export const SEPARATES_WORDS: ReadonlySet<string> = new Set(
  [...BLOCK, 'annotation', 'desc', 'mi', 'mn', 'mo', 'ms', 'mtext', 'search', 'text'].filter(
    (name) => name !== 'link' && name !== 'meta',
  ),
);

/** HTML 4's boolean attributes, which the normal form writes as `name="name"`. */
export const BOOLEAN_ATTRIBUTES = nameSet(
  'checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected',
);

/** HTML 5's boolean attributes, which the normal form leaves as the page wrote them. */
export const HTML5_BOOLEAN_ATTRIBUTES =
  nameSet(`allowfullscreen async autofocus autoplay controls default formnovalidate
  hidden inert itemscope loop muted nomodule novalidate open playsinline required reversed`);

/** The start tags that end a paragraph in a browser, besides those in `ENDED_BY`. */
export const ENDS_PARAGRAPH_IN_HTML5 = nameSet(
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
    nameSet(`address blockquote caption center col colgroup dd dir div dl dt fieldset form h1 h2 h3 h4 h5 h6 hr li listing
      menu ol p pre table ul xmp ${TABLE_PARTS}`),
  ],
  ['a', nameSet('a td th')],
  ['li', nameSet('li')],
  ['dt', nameSet('dt dd')],
  ['dd', nameSet('dt dd')],
  ['rt', nameSet('rt rp')],
  ['rp', nameSet('rt rp')],
  ['option', nameSet('option optgroup')],
  ['optgroup', nameSet('optgroup')],
  ['td', nameSet(TABLE_PARTS)],
  ['th', nameSet(TABLE_PARTS)],
  ['tr', nameSet(`${TABLE_SECTIONS} tr`)],
  ['thead', nameSet(TABLE_SECTIONS)],
  ['tbody', nameSet(TABLE_SECTIONS)],
  ['tfoot', nameSet(TABLE_SECTIONS)],
  ['caption', nameSet(`${TABLE_SECTIONS} tr col colgroup`)],
  ['colgroup', nameSet(`${TABLE_SECTIONS} tr colgroup`)],
  ...['b', 'font', 'i', 'span', 'u'].map((name) => [name, nameSet('td th')] as const),
]);

/** An end tag closes no element of a higher rank, so a stray `</span>` cannot break out of a table cell. */
export const END_RANK: ReadonlyMap<string, number> = new Map(
  Object.entries({ div: 1, td: 2, th: 2, tr: 3, thead: 4, tbody: 4, tfoot: 4, table: 5 }),
);

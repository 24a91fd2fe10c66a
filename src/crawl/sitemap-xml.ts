// Sitemaps, their indexes, RSS and Atom. They are read tag by tag, as a tree would not show that one was cut off.

import { Scanner, type TokenSink } from '../html/scanner.js';
import type { Attributes, SourceElement } from '../html/source-element.js';
import { CUT_OFF, type Entry, HOLDS_AN_ERROR, type Listing, readsLikeError } from './sitemap-listing.js';

/** Each root, with the names of its entries. */
const ROOTS = new Map([
  ['urlset', ['url', 'sitemap']],
  ['sitemapindex', ['sitemap', 'url']],
  ['rss', ['item']],
  ['rdf', ['item']],
  ['feed', ['entry']],
]);

/** What servers wrap their error messages in, and do not always close. */
const HTML_TAG = /^(?:br|hr|b|i|strong|font|pre|p|div|span|h\d|table|tr|th|td|html|body)$/;

/** Their `loc` is no page's. */
const MEDIA_PREFIX = /^(?:image|video|media):/;

interface OpenElement {
  name: string;
  role: 'list' | 'entry' | 'location' | 'permalink' | 'other';
  /** The nearest root's name. */
  format: string;
  /** Its `xml:base`, with those above it. */
  base: string;
  text: string;
  entry?: Entry;
}

/** Undefined if it is none of these formats. */
export function readXmlListing(xml: string, url: URL): Listing | undefined {
  const reader = new ListingReader(url.href);
  new Scanner(xml, reader, true).scan();
  return reader.finish();
}

class ListingReader implements TokenSink {
  private readonly entries: Entry[] = [];
  private readonly open: OpenElement[] = [];
  private readonly permalinks = new Map<Entry, string>();
  private hasRoot = false;
  private isOtherDocument = false;
  private holdsError = false;

  constructor(private readonly href: string) {}

  finish(): Listing | undefined {
    if (!this.hasRoot) return undefined;
    for (const [entry, permalink] of this.permalinks) entry.location ||= permalink;
    // An entry that was cut short of its location is part of the flaw.
    const unfinished = this.open.map(({ entry }) => entry);
    return {
      entries: this.entries.filter((entry) => entry.location || !unfinished.includes(entry)),
      flaw: this.open.length > 0 ? CUT_OFF : this.holdsError ? HOLDS_AN_ERROR : undefined,
    };
  }

  startTag({ name: written, attribs }: SourceElement, selfClosing: boolean): void {
    const name = localName(written);
    const parent = this.open.at(-1);
    // A page may quote a sitemap. A warning before one does not make it a page.
    if (!this.hasRoot && !ROOTS.has(name) && (name === 'html' || !HTML_TAG.test(name))) this.isOtherDocument = true;
    if (this.isOtherDocument || HTML_TAG.test(name) || (!parent && !ROOTS.has(name))) return;
    this.hasRoot = true;

    const role = roleOf(name, written, attribs, parent);
    const format = role === 'list' && name !== 'channel' ? name : (parent?.format ?? '');
    const base = resolved(attribs['xml:base'], parent?.base ?? this.href);
    const element: OpenElement = { name, role, format, base, text: '' };
    if (role === 'entry' || (role === 'location' && parent?.role === 'list')) {
      element.entry = { isSitemap: name === 'sitemap' || format === 'sitemapindex', location: '', alternates: [] };
      this.entries.push(element.entry);
    } else if (parent?.role === 'entry') {
      element.entry = parent.entry;
      if (name === 'link' && attribs.href?.trim()) addLink(element, attribs);
    }
    if (!selfClosing) this.open.push(element);
  }

  endTag(written: string): void {
    const name = localName(written);
    const depth = this.open.findLastIndex((element) => element.name === name);
    if (depth < 0) return;
    const [{ role, entry, text }] = this.open.splice(depth);
    const value = text.trim();
    if (!entry) return;
    if (/\s/.test(value) && !/^(?:https?:)?\/[^\n]*$/i.test(value) && readsLikeError(value)) this.holdsError = true;
    else if (role === 'location') entry.location ||= value;
    else if (role === 'permalink' && /^https?:\/\//i.test(value)) this.permalinks.set(entry, value);
  }

  text(data: string): void {
    const element = this.open.at(-1);
    if (!element || element.role === 'other') return;
    if (element.role === 'location' || element.role === 'permalink') element.text += data;
    else if (!/^\s*https?:\S*\s*$/i.test(data) && readsLikeError(data)) this.holdsError = true;
  }

  characterData(data: string): void {
    this.text(data);
  }
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1).toLowerCase();

const resolved = (href: string | undefined, base: string): string =>
  href !== undefined && URL.canParse(href, base) ? new URL(href, base).href : (href ?? base);

function roleOf(name: string, written: string, attribs: Attributes, parent?: OpenElement): OpenElement['role'] {
  if (!parent || name === 'urlset' || name === 'sitemapindex') return 'list';
  if (parent.role !== 'list' && parent.role !== 'entry') return 'other';
  const isFeed = parent.format !== 'urlset' && parent.format !== 'sitemapindex';
  if (isFeed && name === 'channel') return 'list';
  if (ROOTS.get(parent.format)?.includes(name)) return 'entry';
  if (!isFeed) return name === 'loc' && !MEDIA_PREFIX.test(written) ? 'location' : 'other';
  if (parent.role !== 'entry') return 'other';
  if (name === 'guid' && attribs.isPermaLink !== 'false') return 'permalink';
  return name === 'link' ? 'location' : 'other';
}

/** Atom's link to an entry's page, or a sitemap's to a translation. */
function addLink({ entry, format, base }: OpenElement, { href, rel = 'alternate', hreflang, type }: Attributes): void {
  if (!entry || rel.toLowerCase() !== 'alternate') return;
  const location = resolved(href.trim(), base);
  const isPage = !type || /html/i.test(type);
  if (format === 'feed' && isPage && !entry.location) entry.location = location;
  else if (hreflang || (format === 'feed' && !entry.location)) entry.alternates.push(location);
}

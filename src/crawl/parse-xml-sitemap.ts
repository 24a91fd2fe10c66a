// Parses XML sitemaps, sitemap indexes, RSS and Atom. They are read tag by tag, as a tree would not show that one was
// cut off.

import type { Attributes, SourceElement } from '../html/element-with-lazy-attributes.js';
import { Scanner, type TokenSink } from '../html/tokenizer.js';
import {
  CONTAINS_ERROR,
  CUT_OFF,
  looksLikeErrorMessage,
  type SitemapEntry,
  type SitemapListing,
} from './sitemap-types-and-damage-messages.js';

/** Each root element, with the element names of its entries. */
const ROOTS = new Map([
  ['urlset', ['url', 'sitemap']],
  ['sitemapindex', ['sitemap', 'url']],
  ['rss', ['item']],
  ['rdf', ['item']],
  ['feed', ['entry']],
]);

/** The HTML tags that servers wrap error messages in, and do not always close. */
const HTML_TAG = /^(?:br|hr|b|i|strong|font|pre|p|div|span|h\d|table|tr|th|td|html|body)$/;

/** `<image:loc>` and the like name a media file, not a page. */
const MEDIA_PREFIX = /^(?:image|video|media):/;

interface OpenSitemapElement {
  name: string;
  role: 'list' | 'entry' | 'location' | 'permalink' | 'other';
  /** The nearest root's name. */
  format: string;
  /** The element's `xml:base`, resolved against those of its ancestors. */
  base: string;
  text: string;
  entry?: SitemapEntry;
}

/** Undefined if the XML is not a sitemap, a sitemap index or a feed. */
export function parseXmlSitemap(xml: string, url: URL): SitemapListing | undefined {
  const reader = new SitemapXmlReader(url.href);
  new Scanner(xml, reader, true).scan();
  return reader.finish();
}

class SitemapXmlReader implements TokenSink {
  private readonly entries: SitemapEntry[] = [];
  private readonly openElements: OpenSitemapElement[] = [];
  /** URLs that stand in for an entry's missing location: a feed's `<guid>`, or the entry's own text. */
  private readonly fallbackUrls = new Map<SitemapEntry, string>();
  private hasRoot = false;
  private isOtherDocument = false;
  private holdsError = false;

  constructor(private readonly href: string) {}

  finish(): SitemapListing | undefined {
    if (!this.hasRoot) return undefined;
    for (const [entry, url] of this.fallbackUrls) entry.location ||= url;
    // An entry that was cut off before its location is dropped, as the damage is reported already.
    const unfinished = this.openElements.map(({ entry }) => entry);
    return {
      entries: this.entries.filter((entry) => entry.location || !unfinished.includes(entry)),
      damage: this.openElements.length > 0 ? CUT_OFF : this.holdsError ? CONTAINS_ERROR : undefined,
    };
  }

  startTag({ name: qualifiedName, attribs }: SourceElement, selfClosing: boolean): void {
    const name = localName(qualifiedName);
    const parent = this.openElements.at(-1);
    // An HTML page may quote a sitemap. But a PHP warning before a sitemap's root does not make it a page.
    if (!this.hasRoot && !ROOTS.has(name) && (name === 'html' || !HTML_TAG.test(name))) this.isOtherDocument = true;
    if (this.isOtherDocument || HTML_TAG.test(name) || (!parent && !ROOTS.has(name))) return;
    this.hasRoot = true;

    const role = classifyElement(name, qualifiedName, attribs, parent);
    const format = role === 'list' && name !== 'channel' ? name : (parent?.format ?? '');
    const base = resolveHref(attribs['xml:base'], parent?.base ?? this.href);
    const element: OpenSitemapElement = { name, role, format, base, text: '' };
    if (role === 'entry' || (role === 'location' && parent?.role === 'list')) {
      element.entry = { isSitemap: name === 'sitemap' || format === 'sitemapindex', location: '', alternates: [] };
      this.entries.push(element.entry);
    } else if (parent?.role === 'entry') {
      element.entry = parent.entry;
      if (name === 'link' && attribs.href?.trim()) addLink(element, attribs);
    }
    if (!selfClosing) this.openElements.push(element);
  }

  endTag(qualifiedName: string): void {
    const name = localName(qualifiedName);
    const depth = this.openElements.findLastIndex((element) => element.name === name);
    if (depth < 0) return;
    const [{ role, entry, text }] = this.openElements.splice(depth);
    const value = text.trim();
    if (!entry) return;
    if (role !== 'entry' && /\s/.test(value) && !/^(?:https?:)?\/[^\n]*$/i.test(value) && looksLikeErrorMessage(value))
      this.holdsError = true;
    else if (role === 'location') entry.location ||= value;
    else if (role === 'permalink' && /^https?:\/\//i.test(value)) this.fallbackUrls.set(entry, value);
    else if (role === 'entry' && /^(?:https?:\/)?\/\S+$/i.test(value)) this.fallbackUrls.set(entry, value);
  }

  text(data: string): void {
    const element = this.openElements.at(-1);
    if (!element || element.role === 'other') return;
    if (element.role !== 'list') element.text += data;
    if (element.role === 'location' || element.role === 'permalink') return;
    if (!/^\s*https?:\S*\s*$/i.test(data) && looksLikeErrorMessage(data)) this.holdsError = true;
  }

  characterData(data: string): void {
    this.text(data);
  }
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1).toLowerCase();

const resolveHref = (href: string | undefined, base: string): string =>
  href !== undefined && URL.canParse(href, base) ? new URL(href, base).href : (href ?? base);

function classifyElement(
  name: string,
  qualifiedName: string,
  attribs: Attributes,
  parent?: OpenSitemapElement,
): OpenSitemapElement['role'] {
  if (!parent || name === 'urlset' || name === 'sitemapindex') return 'list';
  if (parent.role !== 'list' && parent.role !== 'entry') return 'other';
  const isFeed = parent.format !== 'urlset' && parent.format !== 'sitemapindex';
  if (isFeed && name === 'channel') return 'list';
  if (ROOTS.get(parent.format)?.includes(name)) return 'entry';
  if (!isFeed) return name === 'loc' && !MEDIA_PREFIX.test(qualifiedName) ? 'location' : 'other';
  if (parent.role !== 'entry') return 'other';
  if (name === 'guid' && attribs.isPermaLink !== 'false') return 'permalink';
  return name === 'link' ? 'location' : 'other';
}

/** Adds a `<link>` to its entry: in Atom the entry's page, in a sitemap a translation. */
function addLink(
  { entry, format, base }: OpenSitemapElement,
  { href, rel = 'alternate', hreflang, type }: Attributes,
): void {
  if (!entry || rel.toLowerCase() !== 'alternate') return;
  const location = resolveHref(href.trim(), base);
  const isPage = !type || /html/i.test(type);
  if (format === 'feed' && isPage && !entry.location) entry.location = location;
  else if (hreflang || (format === 'feed' && !entry.location)) entry.alternates.push(location);
}

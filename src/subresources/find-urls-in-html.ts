import { LruCache } from '../base/lru-cache.js';
import type { Attributes, SourceElement } from '../html/element-with-lazy-attributes.js';
import { Scanner } from '../html/tokenizer.js';
import { hasGeneratedPart } from '../noise/detect-build-hashes-in-names.js';
import type { AssetRole } from './asset-reference-types.js';
import { type AssetReference, roleByExtension } from './asset-reference-types.js';
import { TARGET_TAGS, TargetFinder, type TargetReference } from './find-feed-form-media-urls.js';
import { findCssReferences } from './find-urls-in-css.js';
import { findImportMapReferences, findScriptReferences, guessFileReferences } from './find-urls-in-script.js';
import { hasBareCandidate, parseSrcsetUrls } from './parse-srcset.js';

export interface PageReferences {
  base?: string;
  references: AssetReference[];
  /** The text of the page's inline scripts. */
  scripts: string;
  /** The JSON of the page's import maps. */
  importMaps: string[];
  targets: TargetReference[];
  /** The page's canonical URL and `og:url`. */
  ownUrls: string[];
}

/** For each element, the attributes that name an image. */
const IMAGE_ATTRIBUTES: Record<string, string[]> = {
  img: ['src', 'srcset', 'data-src', 'data-srcset', 'data-lazy-src', 'data-lazy-srcset', 'data-original'],
  source: ['srcset', 'data-srcset'],
  video: ['poster'],
  input: ['src'],
  use: ['href', 'xlink:href'],
  image: ['href', 'xlink:href'],
  feimage: ['href', 'xlink:href'],
};

/** The tags to scan. The scanner also reports every custom element. */
const TAGS = [
  ...Object.keys(IMAGE_ATTRIBUTES),
  'base',
  'link',
  'script',
  'style',
  'object',
  'embed',
  'track',
  'iframe',
];
/** Attributes that name an image on any element. */
const BACKGROUNDS = ['background', 'data-bg', 'data-background', 'data-background-image'];
/** A quick test that spares parsing the attributes of tags with no background image. */
const ANY_TAG_MAY_LOAD = /url[(&]|image-set\(|(?:background|-image|a-bg)=/i;

const PRELOADS: Record<string, AssetRole> = { style: 'stylesheet', script: 'script', image: 'image', font: 'font' };

/** Most inline scripts are the same on many pages, and some need parsing. */
const inlineScripts = new LruCache<AssetReference[]>(100);

function parseUrls(attribute: string, value: string | undefined): Pick<AssetReference, 'url' | 'isRevised'>[] {
  if (!value) return [];
  if (!attribute.endsWith('srcset')) return [{ url: value }];
  const isRevised = hasBareCandidate(value) || undefined;
  return parseSrcsetUrls(value).map((url) => ({ url, isRevised }));
}

/** A preload that fails its check is only wasted, so its attribute does not count. */
function getIntegrity({ name, attribs }: SourceElement): string | undefined {
  const isChecked = name === 'script' || (name === 'link' && /stylesheet|modulepreload/i.test(attribs.rel ?? ''));
  return isChecked ? attribs.integrity : undefined;
}

function roleOfLink({ rel = '', as = '', href = '' }: Attributes): AssetRole | undefined {
  const relations = rel.toLowerCase().split(/\s+/);
  if (relations.includes('stylesheet')) return 'stylesheet';
  if (relations.includes('modulepreload')) return 'module';
  if (relations.some((relation) => /icon|startup-image/.test(relation))) return 'icon';
  if (relations.includes('manifest')) return 'data';
  if (!relations.includes('preload') && !relations.includes('prefetch')) return undefined;
  // Any other preload is a page, or data that may be new each time.
  return Object.hasOwn(PRELOADS, as.toLowerCase()) ? PRELOADS[as.toLowerCase()] : roleByExtension(href);
}

function findTagReferences(element: SourceElement): AssetReference[] {
  const { name, attribs } = element;
  const integrity = getIntegrity(element);
  const named = (role: AssetRole | undefined, ...attributes: string[]): AssetReference[] =>
    role
      ? attributes.flatMap((attribute) =>
          parseUrls(attribute, attribs[attribute]).map((found) => ({ role, ...found, integrity })),
        )
      : [];
  if (Object.hasOwn(IMAGE_ATTRIBUTES, name)) return named('image', ...IMAGE_ATTRIBUTES[name]);
  if (name === 'link') return named(roleOfLink(attribs), 'href', 'imagesrcset');
  if (name === 'script')
    return named(attribs.type?.toLowerCase() === 'module' ? 'module' : 'script', 'src', 'href', 'xlink:href');
  if (name === 'iframe') return findHtmlReferences(attribs.srcdoc ?? '').references;
  if (name === 'track') return named('data', 'src');
  if (name === 'object' || name === 'embed')
    return named(roleByExtension(attribs.data ?? attribs.src ?? ''), 'data', 'src');
  // A custom element may load the script that brings it to life.
  return Object.values(name.includes('-') ? attribs : {}).flatMap((url): AssetReference[] => {
    const role = /^[^\s"]+$/.test(url) && roleByExtension(url);
    return role && (url.startsWith('/') || hasGeneratedPart(url)) ? [{ role, url, isGuess: true }] : [];
  });
}

function findBackgroundReferences({ attribs }: SourceElement): AssetReference[] {
  const backgrounds = BACKGROUNDS.map((name) => attribs[name] ?? '').filter((url) => roleByExtension(url) === 'image');
  return [
    ...findCssReferences(attribs.style ?? ''),
    ...backgrounds.map((url): AssetReference => ({ role: 'image', url })),
  ];
}

function findInlineCodeReferences({ name, attribs }: SourceElement, text: string): AssetReference[] {
  if (name === 'style') return findCssReferences(text);
  const type = attribs.type?.toLowerCase() ?? '';
  if (type === 'importmap') return findImportMapReferences(text);
  return /^$|script(?:$|;)|^module$/.test(type)
    ? inlineScripts.get(text, () => findScriptReferences(text))
    : guessFileReferences(text);
}

export function findHtmlReferences(html: string): PageReferences {
  const finder = new TargetFinder();
  const page: PageReferences = {
    references: [],
    scripts: '',
    importMaps: [],
    targets: finder.targets,
    ownUrls: finder.ownUrls,
  };
  const add = (references: AssetReference[]): void => {
    for (const reference of references) page.references.push(reference);
  };
  let open: { element: SourceElement; end: number } | undefined;
  const startTag = (element: SourceElement, _isClosed: boolean, start: number, end: number): void => {
    const { name } = element;
    open = name === 'script' || name === 'style' ? { element, end } : undefined;
    if (name === 'base') page.base ??= element.attribs.href;
    if (TAGS.includes(name) || name.includes('-')) add(findTagReferences(element));
    const markup = html.slice(start, end);
    if (ANY_TAG_MAY_LOAD.test(markup)) add(findBackgroundReferences(element));
    finder.visit(element, markup);
  };
  const rawText = (text: string, start: number): void => {
    if (open?.end !== start) return;
    add(findInlineCodeReferences(open.element, text));
    if (open.element.name !== 'script') return;
    page.scripts += `${text}\n`;
    if (open.element.attribs.type?.toLowerCase() === 'importmap') page.importMaps.push(text);
  };
  new Scanner(html, { startTag, rawText }, false).scan([...TAGS, ...TARGET_TAGS], ['style', ...BACKGROUNDS]);
  return page;
}

/** What an SVG file names is loaded only where it is embedded as a document or a sprite. */
export function findSvgReferences(svg: string): AssetReference[] {
  const sheets = Array.from(svg.matchAll(/<\?xml-stylesheet\s[^>]*?href=["']([^"']+)/g), ([, url]) => url);
  return [
    ...sheets.map((url): AssetReference => ({ role: 'stylesheet', url })),
    ...findHtmlReferences(svg).references,
  ].map((reference) => ({ ...reference, isGuess: true }));
}

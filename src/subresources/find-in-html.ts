import { parseSrcset } from 'srcset';
import { Scanner } from '../html/scanner.js';
import type { Attributes, SourceElement } from '../html/source-element.js';
import { hasGeneratedPart } from '../noise/generated-names.js';
import { referencesInStyle } from './find-in-css.js';
import { guessesIn, referencesInImportMap, referencesInScript } from './find-in-script.js';
import type { Role } from './reference.js';
import { type Reference, roleByExtension } from './reference.js';

export interface PageReferences {
  base?: string;
  references: Reference[];
  /** The text of its own scripts. */
  scripts: string;
}

/** For each element, the attributes that name an image. */
const IMAGES: Record<string, string[]> = {
  img: ['src', 'srcset', 'data-src', 'data-srcset', 'data-lazy-src', 'data-lazy-srcset', 'data-original'],
  source: ['srcset', 'data-srcset'],
  video: ['poster'],
  input: ['src'],
  use: ['href', 'xlink:href'],
  image: ['href', 'xlink:href'],
  feimage: ['href', 'xlink:href'],
};

/** The scanner skips no custom element either. */
const TAGS = [...Object.keys(IMAGES), 'base', 'link', 'script', 'style', 'object', 'embed', 'track', 'iframe'];
/** Attributes that name an image on any element. */
const BACKGROUNDS = ['background', 'data-bg', 'data-background', 'data-background-image'];
/** Without one of these, a tag's attributes need not be read for them. */
const ANY_TAG_MAY_LOAD = /url[(&]|image-set\(|(?:background|-image|a-bg)=/i;

const PRELOADS: Record<string, Role> = { style: 'stylesheet', script: 'script', image: 'image', font: 'font' };

const urlsIn = (attribute: string, value: string | undefined): string[] =>
  !value ? [] : attribute.endsWith('srcset') ? parseSrcset(value).map(({ url }) => url) : [value];

function roleOfLink({ rel = '', as = '', href = '' }: Attributes): Role | undefined {
  const relations = rel.toLowerCase().split(/\s+/);
  if (relations.includes('stylesheet')) return 'stylesheet';
  if (relations.includes('modulepreload')) return 'module';
  if (relations.some((relation) => /icon|startup-image/.test(relation))) return 'icon';
  if (relations.includes('manifest')) return 'data';
  if (!relations.includes('preload') && !relations.includes('prefetch')) return undefined;
  // What else is fetched ahead is a page, or an answer that may be new each time.
  return Object.hasOwn(PRELOADS, as.toLowerCase()) ? PRELOADS[as.toLowerCase()] : roleByExtension(href);
}

function inTag({ name, attribs }: SourceElement): Reference[] {
  const named = (role: Role | undefined, ...attributes: string[]): Reference[] =>
    role ? attributes.flatMap((attribute) => urlsIn(attribute, attribs[attribute]).map((url) => ({ role, url }))) : [];
  if (Object.hasOwn(IMAGES, name)) return named('image', ...IMAGES[name]);
  if (name === 'link') return named(roleOfLink(attribs), 'href', 'imagesrcset');
  if (name === 'script')
    return named(attribs.type?.toLowerCase() === 'module' ? 'module' : 'script', 'src', 'href', 'xlink:href');
  if (name === 'iframe') return referencesInPage(attribs.srcdoc ?? '').references;
  if (name === 'track') return named('data', 'src');
  if (name === 'object' || name === 'embed')
    return named(roleByExtension(attribs.data ?? attribs.src ?? ''), 'data', 'src');
  // A custom element may load the script that brings it to life.
  return Object.values(name.includes('-') ? attribs : {}).flatMap((url): Reference[] => {
    const role = /^[^\s"]+$/.test(url) && roleByExtension(url);
    return role && (url.startsWith('/') || hasGeneratedPart(url)) ? [{ role, url, isGuess: true }] : [];
  });
}

function inAnyTag({ attribs }: SourceElement): Reference[] {
  const backgrounds = BACKGROUNDS.map((name) => attribs[name] ?? '').filter((url) => roleByExtension(url) === 'image');
  return [...referencesInStyle(attribs.style ?? ''), ...backgrounds.map((url): Reference => ({ role: 'image', url }))];
}

function inContent({ name, attribs }: SourceElement, text: string): Reference[] {
  if (name === 'style') return referencesInStyle(text);
  const type = attribs.type?.toLowerCase() ?? '';
  if (type === 'importmap') return referencesInImportMap(text);
  return /^$|script(?:$|;)|^module$/.test(type) ? referencesInScript(text) : guessesIn(text);
}

export function referencesInPage(html: string): PageReferences {
  const page: PageReferences = { references: [], scripts: '' };
  const add = (references: Reference[]): void => {
    for (const reference of references) page.references.push(reference);
  };
  let open: { element: SourceElement; end: number } | undefined;
  const startTag = (element: SourceElement, _isClosed: boolean, start: number, end: number): void => {
    const { name } = element;
    open = name === 'script' || name === 'style' ? { element, end } : undefined;
    if (name === 'base') page.base ??= element.attribs.href;
    if (TAGS.includes(name) || name.includes('-')) add(inTag(element));
    if (ANY_TAG_MAY_LOAD.test(html.slice(start, end))) add(inAnyTag(element));
  };
  const rawText = (text: string, start: number): void => {
    if (open?.end !== start) return;
    add(inContent(open.element, text));
    if (open.element.name === 'script') page.scripts += `${text}\n`;
  };
  new Scanner(html, { startTag, rawText }, false).scan(TAGS, ['style', ...BACKGROUNDS]);
  return page;
}

/** What an SVG file names is loaded only where it is embedded as a document or a sprite. */
export function referencesInImage(svg: string): Reference[] {
  const sheets = Array.from(svg.matchAll(/<\?xml-stylesheet\s[^>]*?href=["']([^"']+)/g), ([, url]) => url);
  return [...sheets.map((url): Reference => ({ role: 'stylesheet', url })), ...referencesInPage(svg).references].map(
    (reference) => ({ ...reference, isGuess: true }),
  );
}

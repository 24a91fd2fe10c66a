// Keeps what a journey reads from the environment out of all that is stored, also where the site repeats it. A mask
// names the variable and its spelling, such as `__env.CODE.url__`, so that a replay can put the value back.

import { contentHash } from '../../base/hash.js';
import { escapeRegex } from '../../base/text-helpers.js';
import type { PageRequest } from '../../browser/page-load-types.js';
import { escapeHtml } from '../../html/escape.js';
import { asBuffer, detectContentKind } from '../../site/decode-body.js';
import type { Content } from '../../site/page-and-failure-types.js';

const MASK = String.raw`__env\.(\w+?)(?:\.([a-z\d]+))?__`;
/** Shorter values occur by chance: those under `word` inside words, and those under `value` as words. */
const MIN_LENGTHS = { word: 8, value: 4 };

const toLatin1 = (text: string): string => Buffer.from(text).toString('latin1');

/** The part of a value's base64 that is the same whatever surrounds it, if it starts `offset` bytes into a group. */
const toBase64Core =
  (offset: number, encoding: 'base64' | 'base64url') =>
  (value: string): string => {
    const bytes = Buffer.concat([Buffer.alloc(offset), Buffer.from(value)]);
    return bytes.toString(encoding).slice(Math.ceil((offset * 4) / 3), Math.floor((bytes.length * 4) / 3));
  };

/** Stored masks hold these names. */
const SPELLINGS: Record<string, (value: string) => string> = {
  '': (value) => value,
  upper: (value) => value.toUpperCase(),
  lower: (value) => value.toLowerCase(),
  title: (value) => value.replace(/^./, (first) => first.toUpperCase()),
  url: encodeURIComponent,
  form: (value) => new URLSearchParams({ _: value }).toString().slice(2),
  html: escapeHtml,
  json: (value) => JSON.stringify(value).slice(1, -1),
};

const BINARY_SPELLINGS: typeof SPELLINGS = {
  hex: (value) => Buffer.from(value).toString('hex'),
  ...Object.fromEntries(
    (['base64', 'base64url'] as const).flatMap((encoding) =>
      [0, 1, 2].map((offset) => [`${encoding}at${offset}`, toBase64Core(offset, encoding)]),
    ),
  ),
};

/** Matches a character as it is, as UTF-8 bytes, or escaped for a URL, HTML, JSON or a script. */
function buildCharacterPattern(character: string): string {
  const code = character.codePointAt(0) as number;
  const toHex = (number: number, digits: number): string => number.toString(16).padStart(digits, '0');
  const units = Array.from({ length: character.length }, (_, index) => toHex(character.charCodeAt(index), 4));
  const spellings = [
    Array.from(Buffer.from(character), (byte) => `%(?:25)*${toHex(byte, 2)}`).join(''),
    `&(?:amp;)*#(?:0*${code}|x0*${toHex(code, 1)});`,
    units.map((unit) => String.raw`\\+u${unit}`).join(''),
    String.raw`\\+x${toHex(code, 2)}`,
    ...(/[a-z\d]/i.test(character)
      ? [character]
      : [
          // Sites name entities such as `&uuml;`, and turn a quote or a hyphen into a typographic one.
          String.raw`&(?:amp;)*(?:[a-z]{2,8}|#82\d\d);`,
          String.raw`\\*${escapeRegex(character)}`,
          escapeRegex(toLatin1(character)),
          ...(character === ' ' ? [String.raw`\+`, '%2B'] : []),
          ...(character === '\n' ? [String.raw`\r\n`, '%0D%0A', String.raw`(?:\\+r)?\\+n`] : []),
        ]),
  ];
  return `(?:${[...new Set(spellings)].join('|')})`;
}

function buildPattern(value: string): string {
  const text = Array.from(value, buildCharacterPattern).join('');
  if (value.length < MIN_LENGTHS.value) return `(?<=^|[=>]|(?:value=|:)")${text}(?=$|["&<])`;
  const binary = Object.values(BINARY_SPELLINGS)
    .map((spell) => escapeRegex(spell(value)))
    .filter(({ length }) => length >= MIN_LENGTHS.word - 1);
  const word = value.length < MIN_LENGTHS.word ? String.raw`(?<=^|[^a-z\d]|%[\da-f]{2})${text}(?![a-z\d])` : text;
  return [word, ...binary].join('|');
}

function nameSpelling(found: string, value: string): string {
  const exact = Object.entries({ ...SPELLINGS, ...BINARY_SPELLINGS }).find(
    ([, spell]) => found === spell(value) || found === toLatin1(spell(value)),
  );
  if (exact) return exact[0];
  return /&[#\w]+;/.test(found) ? 'html' : /%[\da-f]{2}/i.test(found) ? 'url' : found.includes('\\') ? 'json' : '';
}

const formatMask = (name: string, spelling = ''): string => `__env.${name}${spelling && `.${spelling}`}__`;

/** `rewrite` gets the bytes of a file that is text, as a Latin-1 string. */
export function rewriteBody(content: Content, rewrite: (bytes: string) => string): Content {
  if (detectContentKind(content) === 'binary') return content;
  const bytes = asBuffer(content.body).toString('latin1');
  const rewritten = rewrite(bytes);
  const body = rewritten === bytes ? content.body : Buffer.from(rewritten, 'latin1');
  return body === content.body ? content : { ...content, body, hash: contentHash(body) };
}

export class EnvironmentMasker {
  /** The longest first, as one value may hold another. */
  private readonly values: { name: string; value: string; pattern: string }[];

  constructor(variables: string[]) {
    this.values = variables
      .map((name) => ({ name, value: process.env[name] ?? '' }))
      .filter(({ value }) => value.trim())
      .map((variable) => ({ ...variable, pattern: buildPattern(variable.value) }))
      .sort((a, b) => b.value.length - a.value.length);
  }

  /** For code that runs in the page. */
  get patterns(): [pattern: string, mask: string][] {
    return this.values.map(({ name, pattern }) => [pattern, formatMask(name)]);
  }

  /** Takes text, or bytes as a Latin-1 string. */
  readonly mask = (text: string): string =>
    this.values.reduce(
      (masked, { name, value, pattern }) =>
        masked.replace(new RegExp(`${MASK}|${pattern}`, 'gi'), (found, maskedName) =>
          maskedName ? found : formatMask(name, nameSpelling(found, value)),
        ),
      text,
    );

  /** Masks every text and key of plain data, but for hashes and the site's own address. */
  maskData<T>(data: T): T {
    if (this.values.length === 0) return data;
    return JSON.parse(JSON.stringify(data), (key, value) => {
      if (typeof value === 'string') return /^(?:hash|base|type|kind|method)$/.test(key) ? value : this.mask(value);
      return key === 'files'
        ? Object.fromEntries(Object.entries(value).map(([n, file]) => [this.mask(n), file]))
        : value;
    });
  }

  maskUrl(url: URL): URL {
    const origin = /^https?:$/.test(url.protocol) ? url.origin : url.protocol;
    return this.values.length > 0 ? new URL(origin + this.mask(url.pathname + url.search + url.hash)) : url;
  }

  maskRequest(request: PageRequest): PageRequest {
    const body = request.body && Buffer.from(this.mask(request.body.toString('latin1')), 'latin1');
    return { ...request, url: this.maskUrl(request.url), body };
  }

  /** A message may hold only the rest of a value whose start was taken for a token, so its URLs lose their queries. */
  maskMessage(message: string): string {
    return this.values.length > 0 ? this.mask(message).replace(/\?[^\s?]*…\S*/g, '?…') : message;
  }

  unmask(text: string, encode = (value: string): string => value): string {
    return text.replace(new RegExp(MASK, 'g'), (mask, name, spelling = '') => {
      const variable = this.values.find((candidate) => candidate.name === name);
      const spell = SPELLINGS[spelling] ?? BINARY_SPELLINGS[spelling];
      return variable && spell ? encode(spell(variable.value)) : mask;
    });
  }

  unmaskContent(content: Content): Content {
    return this.values.length > 0 ? rewriteBody(content, (bytes) => this.unmask(bytes, toLatin1)) : content;
  }
}

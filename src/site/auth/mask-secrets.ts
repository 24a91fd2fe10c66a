import type { CookieJar } from 'tough-cookie';
import { contentHash } from '../../base/hash.js';
import { decodeOrKeep } from '../../base/paths.js';
import { escapeHtml } from '../../html/escape.js';
import { asBuffer, kindOf } from '../decode.js';
import { isFailure, type Page, SESSION_MASK } from '../page.js';
import type { SiteConfig } from '../site.js';

const MOST_MASKS = 100;
const SESSION_NAME = /sess|sid(?![a-z])|auth(?!or)|token|login|logged|remember/i;
const VERSION_NAME = /version|build|release|revision|commit/i;
/** Letters and digits that no one would write, as opposed to a release's name or a product's. */
const RANDOM_RUN = /(?=[a-z]*\d)(?=\d*[a-z])[a-z\d]{16}/i;

interface NamedCookie {
  key?: string;
  value?: string;
  httpOnly?: boolean;
}

/** Keeps a password and a session out of what is stored and printed, also where the site repeats them. */
export class Secrets {
  /** Each spelling, as bytes in a Latin-1 string, with what stands in its place. */
  private readonly masks = new Map<string, string>();

  /** Sessions that are too short or plain to be told from other text, unless they follow their cookie's name. */
  private readonly namedSessions = new Map<string, RegExp>();
  private readonly given: NamedCookie[];
  private readonly logsIn: boolean;

  constructor(
    { http: { cookie, headers }, login }: SiteConfig,
    private readonly jar?: CookieJar,
  ) {
    const pairs = [cookie ?? [], headers.cookie ?? []]
      .flat()
      .join(';')
      .matchAll(/([^;=\s]+)=([^;]+)/g);
    this.logsIn = !!login;
    this.given = Array.from(pairs, ([, key, value]) => ({ key, value: value.trim() }));
  }

  /** A password that is a plain word is not masked: the gaps in the site's text would give it away. */
  addPassword(password: string, publicText: string): void {
    const isWord = /^\p{L}{0,11}$/u.test(password) || password.length < 6 || publicText.includes(password);
    if (!isWord) this.add(password, '[password]');
  }

  withoutAny(page: Page): Page {
    for (const cookie of [...this.given, ...(this.jar?.serializeSync()?.cookies ?? [])]) this.addIfSession(cookie);
    const redirect = page.redirect && this.inText(page.redirect);
    if (isFailure(page)) return { ...page, failure: this.inText(page.failure), redirect };
    const bytes = kindOf(page) === 'binary' ? '' : asBuffer(page.body).toString('latin1');
    const masked = this.inBytes(bytes);
    const exchange =
      page.exchange &&
      JSON.parse(JSON.stringify(page.exchange), (_, value) =>
        typeof value === 'string' ? this.inBytes(value) : value,
      );
    if (masked === bytes) return { ...page, redirect, exchange };
    const body = Buffer.from(masked, 'latin1');
    return { ...page, body, hash: contentHash(body), redirect, exchange };
  }

  inText(text: string): string {
    return Buffer.from(this.inBytes(Buffer.from(text).toString('latin1')), 'latin1').toString();
  }

  private inBytes(bytes: string): string {
    let masked = bytes;
    for (const [secret, mask] of this.masks) masked = masked.replaceAll(secret, mask);
    for (const named of this.namedSessions.values()) masked = masked.replace(named, `$1${SESSION_MASK}`);
    return masked;
  }

  /** What is masked is not compared, so a cookie that may hold content is left alone. */
  private addIfSession({ key = '', value = '', httpOnly }: NamedCookie): void {
    const isNamedSo = SESSION_NAME.test(key);
    const isDistinct = isNamedSo
      ? value.length >= 8 && /\d|[a-z][A-Z]|^[a-z]{16,}$/.test(value)
      : (httpOnly || this.logsIn) && RANDOM_RUN.test(value) && !VERSION_NAME.test(key);
    if (isDistinct) for (const spelling of new Set([value, decodeOrKeep(value)])) this.add(spelling, SESSION_MASK);
    else if (/sess|sid$/i.test(key) && /^\w+=\w{2,}$/.test(`${key}=${value}`))
      this.namedSessions.set(key, new RegExp(`(\\b${key}=)${value}\\b`, 'gi'));
  }

  private add(secret: string, mask: string): void {
    const inForm = new URLSearchParams({ _: secret }).toString().slice(2);
    const inHtml = ["'", '&#39;', '&#039;', '&#x27;'].map((quote) => escapeHtml(secret).replaceAll("'", quote));
    for (const spelling of [secret, inForm, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1), ...inHtml])
      this.masks.set(Buffer.from(spelling).toString('latin1'), mask);
    // Some sites give a new cookie with each page. A value that is still in use comes back with the next one.
    for (const [old, kind] of this.masks)
      if (this.masks.size > MOST_MASKS && kind === SESSION_MASK) this.masks.delete(old);
  }
}

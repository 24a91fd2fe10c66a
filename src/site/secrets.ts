import type { CookieJar } from 'tough-cookie';
import { contentHash } from '../base/hash.js';
import { escapeHtml } from '../html/escape.js';
import { asBuffer, kindOf } from './decode.js';
import { isFailure, type Page } from './page.js';

const MOST_MASKS = 100;
const SESSION_NAME = /sess|sid|auth|token|login|remember/i;

/** Keeps a login's password and session out of what is stored and printed, also where the site repeats them. */
export class Secrets {
  /** Each spelling, as bytes in a Latin-1 string, with what stands in its place. */
  private readonly masks = new Map<string, string>();

  constructor(private readonly jar: CookieJar) {}

  /** A password that is a plain word is not masked: the gaps in the site's text would give it away. */
  addPassword(password: string, publicText: string): void {
    const isWord = /^\p{L}{0,11}$/u.test(password) || password.length < 6 || publicText.includes(password);
    if (!isWord) this.add(password, '[password]');
  }

  withoutAny(page: Page): Page {
    for (const { key = '', value = '', httpOnly } of this.jar.serializeSync()?.cookies ?? []) {
      const isSession = httpOnly || SESSION_NAME.test(key) ? value.length >= 8 : value.length >= 20;
      if (isSession && /\d|[a-z][A-Z]/.test(value)) this.add(value, '[session]');
    }
    const redirect = page.redirect && this.inText(page.redirect);
    if (isFailure(page)) return { ...page, failure: this.inText(page.failure), redirect };
    const bytes = kindOf(page) === 'binary' ? '' : asBuffer(page.body).toString('latin1');
    const masked = this.inBytes(bytes);
    if (masked === bytes) return { ...page, redirect };
    const body = Buffer.from(masked, 'latin1');
    return { ...page, body, hash: contentHash(body), redirect };
  }

  inText(text: string): string {
    return Buffer.from(this.inBytes(Buffer.from(text).toString('latin1')), 'latin1').toString();
  }

  private inBytes(bytes: string): string {
    let masked = bytes;
    for (const [secret, mask] of this.masks) masked = masked.replaceAll(secret, mask);
    return masked;
  }

  private add(secret: string, mask: string): void {
    const inForm = new URLSearchParams({ _: secret }).toString().slice(2);
    const inHtml = ["'", '&#39;', '&#039;', '&#x27;'].map((quote) => escapeHtml(secret).replaceAll("'", quote));
    for (const spelling of [secret, inForm, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1), ...inHtml])
      this.masks.set(Buffer.from(spelling).toString('latin1'), mask);
    // Some sites give a new cookie with each page. A value that is still in use comes back with the next one.
    for (const [old, kind] of this.masks)
      if (this.masks.size > MOST_MASKS && kind === '[session]') this.masks.delete(old);
  }
}

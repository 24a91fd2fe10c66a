import type { CookieJar } from 'tough-cookie';
import { contentHash } from '../../base/hash.js';
import { decodeOrKeep } from '../../base/url-paths.js';
import { escapeHtml } from '../../html/escape.js';
import { containsToken, TOKEN_THRESHOLDS } from '../../noise/detect-random-tokens.js';
import { asBuffer, detectContentKind } from '../decode-body.js';
import { isFailure, type Page, SESSION_MASK } from '../page-and-failure-types.js';
import type { SiteConfig } from '../site-interface.js';

const MAX_MASKS = 100;
const SESSION_NAME = /sess|sid(?![a-z])|auth(?!or)|token|login|logged|remember/i;
const VERSION_NAME = /version|build|release|revision|commit/i;

interface NamedCookie {
  key?: string;
  value?: string;
  httpOnly?: boolean;
}

/** Keeps a password and a session out of what is stored and printed, also where the site repeats them. */
export class SecretMasker {
  /** Each encoding of a secret, as bytes in a Latin-1 string, with the mask that replaces it. */
  private readonly masks = new Map<string, string>();

  /**
   * Session ids too short or plain to tell from other text. They are masked only after their cookie's name, as in
   * `sid=42`.
   */
  private readonly shortSessionPatterns = new Map<string, RegExp>();
  private readonly configuredCookies: NamedCookie[];
  private readonly hasLogin: boolean;

  constructor(
    { http: { cookie, headers }, login }: SiteConfig,
    private readonly jar?: CookieJar,
  ) {
    const pairs = [cookie ?? [], headers.cookie ?? []]
      .flat()
      .join(';')
      .matchAll(/([^;=\s]+)=([^;]+)/g);
    this.hasLogin = !!login;
    this.configuredCookies = Array.from(pairs, ([, key, value]) => ({ key, value: value.trim() }));
  }

  /** A password that is a plain word is not masked, as masks in the site's ordinary text would give it away. */
  addPassword(password: string, publicText: string, encodedSpellings: string[] = []): void {
    const isWord = /^\p{L}{0,11}$/u.test(password) || password.length < 6 || publicText.includes(password);
    if (isWord) return;
    this.add(password, '[password]');
    for (const bytes of encodedSpellings) this.masks.set(bytes, '[password]');
  }

  maskPage(page: Page): Page {
    for (const cookie of [...this.configuredCookies, ...(this.jar?.serializeSync()?.cookies ?? [])])
      this.addIfSession(cookie);
    const redirect = page.redirect && this.maskText(page.redirect);
    if (isFailure(page)) return { ...page, failure: this.maskText(page.failure), redirect };
    const bytes = detectContentKind(page) === 'binary' ? '' : asBuffer(page.body).toString('latin1');
    const masked = this.maskBytes(bytes);
    const exchange =
      page.exchange &&
      JSON.parse(JSON.stringify(page.exchange), (_, value) =>
        typeof value === 'string' ? this.maskBytes(value) : value,
      );
    if (masked === bytes) return { ...page, redirect, exchange };
    const body = Buffer.from(masked, 'latin1');
    return { ...page, body, hash: contentHash(body), redirect, exchange };
  }

  maskText(text: string): string {
    return Buffer.from(this.maskBytes(Buffer.from(text).toString('latin1')), 'latin1').toString();
  }

  private maskBytes(bytes: string): string {
    let masked = bytes;
    for (const [secret, mask] of this.masks) masked = masked.replaceAll(secret, mask);
    for (const pattern of this.shortSessionPatterns.values()) masked = masked.replace(pattern, `$1${SESSION_MASK}`);
    return masked;
  }

  /**
   * Masks only cookies that look like a session. Masked text is not compared, so masking any other value could hide a
   * change.
   */
  private addIfSession({ key = '', value = '', httpOnly }: NamedCookie): void {
    const hasSessionName = SESSION_NAME.test(key);
    const isDistinctive = hasSessionName
      ? value.length >= 8 && /\d|[a-z][A-Z]|^[a-z]{16,}$/.test(value)
      : (httpOnly || this.hasLogin) && containsToken(value, TOKEN_THRESHOLDS.credential) && !VERSION_NAME.test(key);
    if (isDistinctive) for (const spelling of new Set([value, decodeOrKeep(value)])) this.add(spelling, SESSION_MASK);
    else if (/sess|sid$/i.test(key) && /^\w+=\w{2,}$/.test(`${key}=${value}`))
      this.shortSessionPatterns.set(key, new RegExp(`(\\b${key}=)${value}\\b`, 'gi'));
  }

  private add(secret: string, mask: string): void {
    const formEncoded = new URLSearchParams({ _: secret }).toString().slice(2);
    const htmlEscaped = ["'", '&#39;', '&#039;', '&#x27;'].map((quote) => escapeHtml(secret).replaceAll("'", quote));
    for (const spelling of [
      secret,
      formEncoded,
      encodeURIComponent(secret),
      JSON.stringify(secret).slice(1, -1),
      ...htmlEscaped,
    ])
      this.masks.set(Buffer.from(spelling).toString('latin1'), mask);
    // Some sites set a new cookie with each page, so the oldest masks are dropped. A value still in use is added again
    // with the next page.
    for (const [oldSecret, oldMask] of this.masks)
      if (this.masks.size > MAX_MASKS && oldMask === SESSION_MASK) this.masks.delete(oldSecret);
  }
}

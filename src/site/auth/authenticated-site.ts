import { looksLikeLogin, withoutQuery } from '../../base/paths.js';
import { type Content, isFailure, type Page } from '../page.js';
import type { Address, ScriptHeaders, Site } from '../site.js';
import { urlOf } from '../urls.js';
import { loginFormOf, saysLittle, treeOf } from './find-login-form.js';
import type { FormLogin } from './form-login.js';
import { hasWayBack, isNamedLogin } from './login-links.js';
import type { Secrets } from './mask-secrets.js';

/** After this many logins in a row that helped no page, only each tenth page that asks for one gets one. */
const MOST_LOGINS_IN_VAIN = 3;

/** How a page hints that the session is lost. */
type Symptom = 'denied' | 'form' | 'offer';

/** Whether the page that was asked for as `url` is a login form that stands in its place. */
export function endsOnLogin(page: Content, url: string): boolean {
  const form = loginFormOf(page);
  if (!page.redirect) return form?.isMain ?? false;
  const landing = new URL(page.redirect);
  const isSentToLogin = looksLikeLogin(landing.pathname + landing.search) && !looksLikeLogin(new URL(url).pathname);
  if (form) return form.isMain || isSentToLogin || hasWayBack(landing);
  // A script may draw the form, or its first step asks for the name alone.
  const tree = isSentToLogin ? treeOf(page) : undefined;
  return !!tree && saysLittle(tree);
}

/** A site that is read with a login or a cookie. A login form in a page's place is an error, and a session is renewed. */
export class MemberSite implements Site {
  readonly address: Address;
  private readonly reading = new Set<Promise<Page>>();
  /** Settles when no login is under way or waited for. */
  private gate: Promise<unknown> | undefined;
  private logins = 0;
  /** Pages in a row that a new login did not help, or that got none. */
  private readonly unhelped: Record<Symptom, number> = { denied: 0, form: 0, offer: 0 };

  constructor(
    private readonly site: Required<Pick<Site, 'readUrl'>> & Site,
    private readonly secrets: Secrets,
    private readonly login?: FormLogin,
  ) {
    this.address = site.address;
  }

  read(path: string, headers?: ScriptHeaders): Promise<Page> {
    return this.asMember(urlOf(this.address.base, path), () => this.site.read(path, headers));
  }

  readUrl(url: URL, headers?: ScriptHeaders): Promise<Page> {
    return this.asMember(url.href, () => this.site.readUrl(url, headers));
  }

  async renewSession(): Promise<string | undefined> {
    if (!this.gate) return undefined;
    await this.gate;
    return this.login?.logInAnew();
  }

  close(): Promise<void> {
    return this.site.close();
  }

  private async asMember(url: string, read: () => Promise<Page>): Promise<Page> {
    const page = this.login ? await this.inSession(this.login, url, read) : await read();
    const shown = withoutQuery(url);
    const remedy = this.login ? 'although the login worked' : 'so the cookie is no session, or has run out';
    const landing = page.redirect?.split('?')[0];
    const result: Page = this.isWalled(page, url)
      ? { failure: `a login form at ${shown}${landing ? `, redirected to ${landing}` : ''}, ${remedy}` }
      : page;
    return this.secrets.withoutAny(result);
  }

  /** The login page itself is a page like any other. */
  private isWalled(page: Page, url: string): boolean {
    if (isFailure(page) || this.isLoginPage(url)) return false;
    if (!this.login) return endsOnLogin(page, url);
    // A member may be asked for the password again, as before a change of address.
    if (!page.redirect && this.login.showsSession(page)) return false;
    if (endsOnLogin(page, url)) return true;
    const form = this.login.formIn(page);
    return !!form && (form.isMain || (!!page.redirect && this.login.isLoginPage(page.redirect)));
  }

  private isLoginPage(url: string): boolean {
    return url !== urlOf(this.address.base, '/') && (!!this.login?.isLoginPage(url) || isNamedLogin(new URL(url)));
  }

  private symptomOf(login: FormLogin, page: Page, url: string): Symptom | undefined {
    if (isFailure(page)) return page.status === 401 || page.status === 403 ? 'denied' : undefined;
    if (this.isWalled(page, url)) return 'form';
    // A login page by another name, such as `/members`, may show members something else.
    return !isNamedLogin(new URL(url)) && login.offersLogin(page) ? 'offer' : undefined;
  }

  private async inSession(login: FormLogin, url: string, read: () => Promise<Page>): Promise<Page> {
    this.gate ??= login.logIn();
    for (let passed: unknown; passed !== this.gate; await passed) passed = this.gate;
    const loginsThen = this.logins;
    const request = read();
    this.reading.add(request);
    const page = await request.finally(() => this.reading.delete(request));
    if (!this.symptomOf(login, page, url)) return page;

    // Alone, as an answer to the old session could overwrite the new one's cookie.
    const renewal = this.gate.then(async () => {
      await Promise.allSettled(this.reading);
      const latest = this.logins > loginsThen ? await read() : page;
      const symptom = this.symptomOf(login, latest, url);
      if (!symptom) return latest;
      const unhelped = ++this.unhelped[symptom];
      if (unhelped > MOST_LOGINS_IN_VAIN && unhelped % 10 !== 0) return latest;
      await login.logIn();
      this.logins++;
      const renewed = await read();
      if (this.symptomOf(login, renewed, url) !== symptom) this.unhelped[symptom] = 0;
      return renewed;
    });
    this.gate = renewal;
    return renewal;
  }
}

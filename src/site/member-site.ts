import { looksLikeLogin } from '../base/paths.js';
import type { FormLogin } from './form-login.js';
import { loginFormOf, saysLittle, treeOf } from './login-form.js';
import { type Content, isFailure, type Page } from './page.js';
import type { Address, Site } from './site.js';
import { urlOf } from './urls.js';

/** After this many logins in a row that helped no page, only each tenth page that asks for one gets one. */
const MOST_LOGINS_IN_VAIN = 3;

const WAY_BACK = /[?&](?:next|destination|dest|redirect\w*|return\w*|continue|goto|back\w*)=/i;

/** Whether the page that was asked for as `url` is a login form that stands in its place. */
export function endsOnLogin(page: Content, url: string): boolean {
  const form = loginFormOf(page);
  if (!page.redirect) return form?.isMain ?? false;
  const { pathname, search } = new URL(page.redirect);
  const isSentToLogin = looksLikeLogin(pathname + search) && !looksLikeLogin(new URL(url).pathname);
  if (form) return form.isMain || isSentToLogin || WAY_BACK.test(search);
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
  private loginsInVain = 0;
  private pagesDenied = 0;

  constructor(
    private readonly site: Required<Pick<Site, 'readUrl'>> & Site,
    private readonly login?: FormLogin,
  ) {
    this.address = site.address;
  }

  read(path: string): Promise<Page> {
    return this.asMember(urlOf(this.address.base, path), () => this.site.read(path));
  }

  readUrl(url: URL): Promise<Page> {
    return this.asMember(url.href, () => this.site.readUrl(url));
  }

  close(): Promise<void> {
    return this.site.close();
  }

  private async asMember(url: string, read: () => Promise<Page>): Promise<Page> {
    const page = this.login ? await this.inSession(this.login, url, read) : await read();
    const shown = url.split('?')[0];
    const remedy = this.login ? 'although the login worked' : 'so the cookie is no session, or has run out';
    const landing = page.redirect?.split('?')[0];
    const result: Page = this.isWalled(page, url)
      ? { failure: `a login form at ${shown}${landing ? `, redirected to ${landing}` : ''}, ${remedy}` }
      : page;
    return this.login?.secrets.withoutAny(result) ?? result;
  }

  /** The login page itself is a page like any other. */
  private isWalled(page: Page, url: string): boolean {
    if (isFailure(page) || this.isLoginPage(url)) return false;
    return (
      endsOnLogin(page, url) ||
      (!!page.redirect && !!this.login?.isLoginPage(page.redirect) && !!this.login.formIn(page))
    );
  }

  private isLoginPage(url: string): boolean {
    const { pathname, search } = new URL(url);
    if (url === urlOf(this.address.base, '/')) return false;
    return (
      this.login?.isLoginPage(url) || /(?:log[-_]?[io]n|sign[-_]?in)(?:\.\w+|\/)?(?:$|[?&])/i.test(pathname + search)
    );
  }

  private seemsLoggedOut(login: FormLogin, page: Page, url: string): boolean {
    if (isFailure(page)) return page.status === 401 || page.status === 403;
    return this.isWalled(page, url) || (!this.isLoginPage(url) && login.offersLogin(page));
  }

  private async inSession(login: FormLogin, url: string, read: () => Promise<Page>): Promise<Page> {
    this.gate ??= login.logIn();
    for (let passed: unknown; passed !== this.gate; await passed) passed = this.gate;
    const loginsThen = this.logins;
    const request = read();
    this.reading.add(request);
    const page = await request.finally(() => this.reading.delete(request));
    if (!this.seemsLoggedOut(login, page, url)) return page;

    // Alone, as an answer to the old session could overwrite the new one's cookie.
    const renewal = this.gate.then(async () => {
      await Promise.allSettled(this.reading);
      const latest = this.logins > loginsThen ? await read() : page;
      if (!this.seemsLoggedOut(login, latest, url)) return latest;
      if (this.loginsInVain >= MOST_LOGINS_IN_VAIN && ++this.pagesDenied % 10 !== 0) return latest;
      await login.logIn();
      this.logins++;
      const renewed = await read();
      this.loginsInVain = this.seemsLoggedOut(login, renewed, url) ? this.loginsInVain + 1 : 0;
      return renewed;
    });
    this.gate = renewal;
    return renewal;
  }
}

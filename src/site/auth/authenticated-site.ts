import { looksLikeLogin, withoutQuery } from '../../base/url-paths.js';
import { findPost } from '../http/post-from-page.js';
import { type Content, isFailure, type Page } from '../page-and-failure-types.js';
import type { ScriptHeaders, Site, SiteAddress } from '../site-interface.js';
import { buildPageUrl } from '../url-path-mapping.js';
import { hasReturnParameter, isNamedLikeLogin } from './detect-login-and-logout-links.js';
import { findLoginForm, hasLittleText, parseIfHtml } from './find-login-form.js';
import type { FormLogin } from './form-login.js';
import type { SecretMasker } from './mask-passwords-and-sessions.js';

/** After this many logins in a row that did not help, only every tenth page that looks logged out triggers another. */
const MAX_FAILED_RENEWALS = 3;

/** How a page hints that the session has expired: a 401 or 403, a login form in its place, or an offer to log in. */
type LoggedOutSymptom = 'denied' | 'form' | 'offer';

/** Whether a request for `url` got a login page instead of the page itself. */
export function endsOnLogin(page: Content, url: string): boolean {
  const form = findLoginForm(page);
  if (!page.redirect) return form?.isMainContent ?? false;
  const redirectTarget = new URL(page.redirect);
  const isSentToLogin =
    looksLikeLogin(redirectTarget.pathname + redirectTarget.search) && !looksLikeLogin(new URL(url).pathname);
  if (form) return form.isMainContent || isSentToLogin || hasReturnParameter(redirectTarget);
  // A login page may have no password field: a script renders the form, or its first step asks only for the user name.
  const tree = isSentToLogin ? parseIfHtml(page) : undefined;
  return !!tree && hasLittleText(tree);
}

/**
 * A site that is read with a login or a cookie. A login form in a page's place is an error, and an expired session is
 * renewed.
 */
export class AuthenticatedSite implements Site {
  readonly address: SiteAddress;
  private readonly pendingReads = new Set<Promise<Page>>();
  /** Settles when no login is running or queued. Every read waits for it. */
  private loginQueue: Promise<unknown> | undefined;
  private loginCount = 0;
  /** By symptom, the pages in a row that a new login did not help, or for which none was tried. */
  private readonly failedRenewals: Record<LoggedOutSymptom, number> = { denied: 0, form: 0, offer: 0 };

  constructor(
    private readonly site: Required<Pick<Site, 'readUrl'>> & Site,
    private readonly secrets: SecretMasker,
    private readonly login?: FormLogin,
  ) {
    this.address = site.address;
  }

  read(path: string, headers?: ScriptHeaders): Promise<Page> {
    return this.readAuthenticated(buildPageUrl(this.address.base, path), () => this.site.read(path, headers), headers);
  }

  readUrl(url: URL, headers?: ScriptHeaders): Promise<Page> {
    return this.readAuthenticated(url.href, () => this.site.readUrl(url, headers), headers);
  }

  async renewSession(): Promise<string | undefined> {
    if (!this.loginQueue) return undefined;
    await this.loginQueue;
    return this.login?.logInAgain();
  }

  close(): Promise<void> {
    return this.site.close();
  }

  private async readAuthenticated(url: string, read: () => Promise<Page>, headers?: ScriptHeaders): Promise<Page> {
    const page = this.login ? await this.readInSession(this.login, url, read, !findPost(headers)) : await read();
    const displayUrl = withoutQuery(url);
    const remedy = this.login ? 'although the login worked' : 'so the cookie is no session, or has run out';
    const redirectTarget = page.redirect && withoutQuery(page.redirect);
    const result: Page = this.isBlockedByLogin(page, url)
      ? {
          failure: `a login form at ${displayUrl}${redirectTarget ? `, redirected to ${redirectTarget}` : ''}, ${remedy}`,
        }
      : page;
    return this.secrets.maskPage(result);
  }

  /** Whether a login form has replaced the page. The login page itself is compared like any other. */
  private isBlockedByLogin(page: Page, url: string): boolean {
    if (isFailure(page) || this.isLoginPage(url)) return false;
    if (!this.login) return endsOnLogin(page, url);
    // A logged-in user may be asked for the password again, as before changing an email address.
    if (!page.redirect && this.login.showsSession(page)) return false;
    if (endsOnLogin(page, url)) return true;
    const form = this.login.findUsedForm(page);
    return !!form && (form.isMainContent || (!!page.redirect && this.login.isLoginPage(page.redirect)));
  }

  private isLoginPage(url: string): boolean {
    return (
      url !== buildPageUrl(this.address.base, '/') && (!!this.login?.isLoginPage(url) || isNamedLikeLogin(new URL(url)))
    );
  }

  private detectLoggedOut(login: FormLogin, page: Page, url: string): LoggedOutSymptom | undefined {
    // Some sites send an expired session to their logout page.
    if (isFailure(page) && page.withheld === 'state-change')
      return /(?:log|sign)[-_]?(?:out|off)/i.test(page.redirect ?? '') ? 'denied' : undefined;
    if (isFailure(page)) return page.status === 401 || page.status === 403 ? 'denied' : undefined;
    if (this.isBlockedByLogin(page, url)) return 'form';
    // A login page with another name, such as `/members`, still counts: it may show other content to a logged-in user.
    return !isNamedLikeLogin(new URL(url)) && login.offersLogin(page) ? 'offer' : undefined;
  }

  private async readInSession(
    login: FormLogin,
    url: string,
    read: () => Promise<Page>,
    mayRepeat: boolean,
  ): Promise<Page> {
    this.loginQueue ??= login.logIn();
    for (let awaited: unknown; awaited !== this.loginQueue; await awaited) awaited = this.loginQueue;
    const loginCountBefore = this.loginCount;
    const request = read();
    this.pendingReads.add(request);
    const page = await request.finally(() => this.pendingReads.delete(request));
    if (!mayRepeat || !this.detectLoggedOut(login, page, url)) return page;

    // Waits for all reads before logging in, as a response to the old session could overwrite the new session's cookie.
    const renewal = this.loginQueue.then(async () => {
      await Promise.allSettled(this.pendingReads);
      const latestPage = this.loginCount > loginCountBefore ? await read() : page;
      const symptom = this.detectLoggedOut(login, latestPage, url);
      if (!symptom) return latestPage;
      const failedRenewals = ++this.failedRenewals[symptom];
      if (failedRenewals > MAX_FAILED_RENEWALS && failedRenewals % 10 !== 0) return latestPage;
      await login.logIn();
      this.loginCount++;
      const renewedPage = await read();
      if (this.detectLoggedOut(login, renewedPage, url) !== symptom) this.failedRenewals[symptom] = 0;
      return renewedPage;
    });
    this.loginQueue = renewal;
    return renewal;
  }
}

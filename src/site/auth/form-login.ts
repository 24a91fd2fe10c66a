import type { Cookie, CookieJar } from 'tough-cookie';
import { SiteDiffError } from '../../base/errors.js';
import { clip, listSome } from '../../base/text-helpers.js';
import { textOf } from '../../html/dom-helpers.js';
import type { HttpSite } from '../http-site.js';
import { type Content, isFailure, isMissing, type Page } from '../page-and-failure-types.js';
import type { LoginSettings } from '../site-interface.js';
import { buildPageUrl } from '../url-path-mapping.js';
import { fillInForm } from './build-login-request.js';
import { withoutLineBreaks } from './collect-form-values.js';
import { hasLogoutLink, isSameLoginPage, linksToLogin } from './detect-login-and-logout-links.js';
import { listEncodedSpellings } from './encode-form.js';
import { findPasswordForms, isForLogin, type LoginForm, parseIfHtml } from './find-login-form.js';
import { asksForOneTimeCode, findErrorMessage, isRefusal, reportsSuccess } from './interpret-login-response.js';
import type { SecretMasker } from './mask-passwords-and-sessions.js';
import { getControlType } from './parse-form-controls.js';

const BROWSER_ADVICE =
  "For a login that needs a browser, save Playwright's storage state and give that file as curl_opts.cookiefile.";

interface FoundForm {
  form: LoginForm;
  url: URL;
  /** The login page itself has a logout link, so on this site such a link does not show a session. */
  hasLogoutLink: boolean;
}

type CookieValues = Map<string, string>;

/** Logs in through a site's own form. The session's cookies go into the jar that the site's requests use. */
export class FormLogin {
  /** The first form that was found. */
  private firstForm: FoundForm | undefined;
  /** The page after the login had no login link, so such a link shows that the session has expired. */
  private loginLinkMeansLoggedOut = false;
  /** The cookies from before any login, which come from a cookie file. */
  private initialCookies: Cookie[] | undefined;

  constructor(
    private readonly site: HttpSite,
    private readonly settings: LoginSettings,
    private readonly jar: CookieJar,
    private readonly secrets: SecretMasker,
  ) {}

  /** Throws with the reason unless the site accepts the login. Does nothing if an earlier session is still valid. */
  async logIn(): Promise<void> {
    this.initialCookies ??= await this.jar.store.getAllCookies();
    const found = await this.fetchForm();
    if (found) await this.submit(found);
  }

  /**
   * Starts a new session. If the site refuses, as one that limits logins does, restores the old session and returns the
   * reason.
   */
  async logInAgain(): Promise<string | undefined> {
    if (!this.firstForm) return undefined;
    const oldCookies = await this.jar.store.getAllCookies();
    await this.replaceCookies(this.initialCookies ?? []);
    try {
      await this.submit((await this.fetchForm()) ?? this.fail('the site did not show its form again.'));
      return undefined;
    } catch (error) {
      if (!(error instanceof SiteDiffError)) throw error;
      await this.replaceCookies(oldCookies);
      return error.message;
    }
  }

  private async replaceCookies(cookies: Cookie[]): Promise<void> {
    await this.jar.removeAllCookies();
    for (const cookie of cookies) await this.jar.store.putCookie(cookie);
  }

  private async submit(found: FoundForm): Promise<void> {
    const { form, url } = found;
    const { fields } = this.settings;
    const passwordName = form.password.attribs.name ?? '';
    const target = fillInForm(form, fields, url);
    const siteOrigin = new URL(this.site.address.base).origin;
    if (!target.url || !target.isPost || !passwordName)
      this.fail(`the form is sent by a script, or by GET. ${BROWSER_ADVICE}`);
    if (target.url.origin !== siteOrigin)
      this.fail(`the form goes to ${target.url.origin}, and a password goes only to ${siteOrigin}. ${BROWSER_ADVICE}`);
    if (!Object.hasOwn(fields, passwordName))
      this.fail(`login.fields lacks "${passwordName}". The form's fields are ${listVisibleFields(form)}.`);
    const password = withoutLineBreaks(fields[passwordName]);
    if (!this.firstForm)
      this.secrets.addPassword(password, textOf(form.page), listEncodedSpellings(password, target.encoding));
    this.firstForm ??= found;

    const cookiesBefore = this.readCookies();
    const response = await this.site.fetchForLogin(this.site.addBaseQuery(target.url.href), target.submission);
    const failureReason = await this.diagnoseFailure(response, found, cookiesBefore);
    if (failureReason) {
      const unknownFields = Object.keys(fields).filter(
        (name) => !form.controls.some(({ attribs }) => attribs.name === name),
      );
      const hint =
        unknownFields.length > 0
          ? ` The form has no field "${unknownFields[0]}"; it has ${listVisibleFields(form)}.`
          : '';
      this.fail(failureReason + hint);
    }
    this.loginLinkMeansLoggedOut = !isFailure(response) && !linksToLogin(response, url);
  }

  isLoginPage(url: string): boolean {
    return !!this.firstForm && isSameLoginPage(new URL(url), this.firstForm.url);
  }

  /** Finds the form that was used to log in, anywhere on a page. */
  findUsedForm(page: Content): LoginForm | undefined {
    const usedForm = this.firstForm?.form;
    const isSameForm = (form: LoginForm): boolean =>
      form.password.attribs.name === usedForm?.password.attribs.name &&
      (isForLogin(form) || listVisibleFields(form) === listVisibleFields(usedForm));
    return usedForm && findPasswordForms(page).find(isSameForm);
  }

  showsSession(page: Content): boolean {
    return !!this.firstForm && !this.firstForm.hasLogoutLink && hasLogoutLink(page);
  }

  /** On a public page, a login link or form is the only hint that the session has expired. */
  offersLogin(page: Content): boolean {
    if (!this.firstForm || this.showsSession(page)) return false;
    return (
      (this.loginLinkMeansLoggedOut && linksToLogin(page, this.firstForm.url)) || this.findUsedForm(page) !== undefined
    );
  }

  private async fetchForm(): Promise<FoundForm | undefined> {
    const pages: Page[] = [];
    for (const candidateUrl of this.firstForm ? [this.firstForm.url] : this.listLoginUrls()) {
      const page = await this.site.fetchForLogin(this.site.addBaseQuery(candidateUrl.href));
      pages.push(page);
      if (isFailure(page)) continue;
      const form = this.pickLikeliestForm(findPasswordForms(page));
      if (form) return { form, url: new URL(page.redirect ?? candidateUrl), hasLogoutLink: hasLogoutLink(page) };
    }
    const page = pages.find((candidate) => !isMissing(candidate)) ?? pages[0];
    // Many sites show no form to a user who is already logged in, for example through a cookie file.
    const isLoggedIn = isFailure(page) ? this.firstForm && page.status === 403 : this.firstForm || hasLogoutLink(page);
    if (isLoggedIn) return undefined;
    return this.fail(
      isFailure(page)
        ? `its form cannot be read: ${page.failure}.`
        : `${page.redirect ?? this.settings.path} has no form with a password field. ${BROWSER_ADVICE}`,
    );
  }

  /** Picks the form that best fits `fields`. A page may also have a registration form with the same fields. */
  private pickLikeliestForm(forms: LoginForm[]): LoginForm | undefined {
    const hasField = ({ controls }: LoginForm, name: string): boolean =>
      controls.some(({ attribs }) => attribs.name === name);
    const score = (form: LoginForm): number =>
      2 * Object.keys(this.settings.fields).filter((name) => hasField(form, name)).length + Number(isForLogin(form));
    const passwordName = this.firstForm?.form.password.attribs.name;
    return forms.filter((form) => !passwordName || hasField(form, passwordName)).sort((a, b) => score(b) - score(a))[0];
  }

  /** Where the login page may be. A site under a base path, such as `/docs`, often has its login at the host's root. */
  private listLoginUrls(): URL[] {
    const { base } = this.site.address;
    const { path } = this.settings;
    if (/^https?:\/\//i.test(path)) return [new URL(path)];
    const absolutePath = path.startsWith('/') ? path : `/${path}`;
    return [...new Set([buildPageUrl(base, absolutePath), buildPageUrl(new URL(base).origin, absolutePath)])].map(
      (href) => new URL(href),
    );
  }

  private readCookies(): CookieValues {
    return new Map(this.jar.serializeSync()?.cookies.map(({ key = '', value = '' }) => [key, value]));
  }

  /** Why the login failed, or undefined if it worked. */
  private async diagnoseFailure(
    response: Page,
    { form, url }: FoundForm,
    cookiesBefore: CookieValues,
  ): Promise<string | undefined> {
    const hasLeftLoginPage = response.redirect !== undefined && !isSameLoginPage(new URL(response.redirect), url);
    // The page that a login leads to need not exist.
    if (isFailure(response) && !(hasLeftLoginPage && isMissing(response))) {
      const isDenied = [401, 403, 422].includes(response.status ?? 0);
      return `the site answered ${response.failure}.${isDenied ? ' Check the name and the password.' : ''}`;
    }
    if (isFailure(response)) return this.readCookies().size === 0 ? 'the site set no cookie.' : undefined;

    const tree = parseIfHtml(response);
    const errorMessage = tree && findErrorMessage(tree);
    const maskedMessage = errorMessage && this.secrets.maskText(errorMessage);
    const password = withoutLineBreaks(this.settings.fields[form.password.attribs.name]);
    const isQuotable = maskedMessage && !maskedMessage.includes(password);
    const quoted = isQuotable ? `"${clip(maskedMessage, 200)}"` : undefined;
    const withMessage = (cause: string): string => (quoted ? `${cause}: ${quoted}` : `${cause}.`);
    const repeatedForm = this.findUsedForm(response);
    if (repeatedForm && (repeatedForm.isMainContent || !this.showsSession(response)))
      return withMessage('the site showed the form again');
    if (tree && asksForOneTimeCode(tree)) return `the site asks for a one-time code. ${BROWSER_ADVICE}`;
    if (this.readCookies().size === 0) return withMessage('the site set no cookie');
    if (this.showsSession(response)) return undefined;
    if (errorMessage && isRefusal(errorMessage)) return `the site said ${quoted ?? 'no.'}`;
    if (tree && reportsSuccess(tree)) return undefined;

    const newCookies = [...this.readCookies()].filter(([name, value]) => cookiesBefore.get(name) !== value);
    if ((hasLeftLoginPage || newCookies.length > 0) && !linksToLogin(response, url)) return undefined;
    return (await this.stillAsksForLogin(url, newCookies)) ? withMessage('the site still asks for it') : undefined;
  }

  /**
   * Whether the login page still asks for a login. Some sites show the form to logged-in users too, so a cookie that
   * the login set counts as a session, unless the next page replaces it.
   */
  private async stillAsksForLogin(url: URL, newCookies: [name: string, value: string][]): Promise<boolean> {
    const page = await this.site.fetchForLogin(this.site.addBaseQuery(url.href));
    if (isFailure(page) || !this.findUsedForm(page) || this.showsSession(page)) return false;
    const currentCookies = this.readCookies();
    return !newCookies.some(([name, value]) => currentCookies.get(name) === value);
  }

  private fail(cause: string): never {
    const { place } = this.settings;
    throw new SiteDiffError(this.secrets.maskText(`${place}: the login at ${this.site.address.base} failed: ${cause}`));
  }
}

function listVisibleFields({ controls }: LoginForm): string {
  const visible = controls.filter(
    (control) => control.attribs.name && !/^(?:hidden|submit|button)$/.test(getControlType(control)),
  );
  return listSome(
    visible.map(({ attribs }) => `"${attribs.name}"`),
    8,
  );
}

import type { Cookie, CookieJar } from 'tough-cookie';
import { SiteDiffError } from '../../base/errors.js';
import { clip, listSome } from '../../base/text.js';
import { textOf } from '../../html/nodes.js';
import type { HttpSite } from '../http-site.js';
import { type Content, isFailure, isMissing, type Page } from '../page.js';
import type { LoginSettings } from '../site.js';
import { urlOf } from '../urls.js';
import { fillIn, targetOf } from './fill-form.js';
import { isForLogin, type LoginForm, passwordForms, treeOf, typeOf } from './find-login-form.js';
import { hasWayOut, isSamePage, linksTo } from './login-links.js';
import { asksForCode, complaintIn, isRefusal, tellsOfSuccess } from './login-response.js';
import type { Secrets } from './mask-secrets.js';

const BROWSER_ADVICE =
  "For a login that needs a browser, save Playwright's storage state and give that file as curl_opts.cookiefile.";

interface FoundForm {
  form: LoginForm;
  url: URL;
  /** Its page has a link to log out, which then is no sign of a session. */
  hasWayOut: boolean;
}

type Cookies = Map<string, string>;

/** Logs in through a site's own form. The cookies that this earns are in the jar that the site's requests use. */
export class FormLogin {
  /** The first form that was found. */
  private first: FoundForm | undefined;
  private linkMeansLoggedOut = false;
  /** The jar before any login: a cookie file's. */
  private given: Cookie[] | undefined;

  constructor(
    private readonly site: HttpSite,
    private readonly settings: LoginSettings,
    private readonly jar: CookieJar,
    private readonly secrets: Secrets,
  ) {}

  /** Throws, and says why, unless the site takes the login. Does nothing if an earlier session is still good. */
  async logIn(): Promise<void> {
    this.given ??= await this.jar.store.getAllCookies();
    const found = await this.findForm();
    if (found) await this.submit(found);
  }

  /** Starts another session. Where the site refuses, as one that limits logins does, it keeps the old one and says why. */
  async logInAnew(): Promise<string | undefined> {
    if (!this.first) return undefined;
    const old = await this.jar.store.getAllCookies();
    await this.fillJar(this.given ?? []);
    try {
      await this.submit((await this.findForm()) ?? this.fail('the site did not show its form again.'));
      return undefined;
    } catch (error) {
      if (!(error instanceof SiteDiffError)) throw error;
      await this.fillJar(old);
      return error.message;
    }
  }

  private async fillJar(cookies: Cookie[]): Promise<void> {
    await this.jar.removeAllCookies();
    for (const cookie of cookies) await this.jar.store.putCookie(cookie);
  }

  private async submit(found: FoundForm): Promise<void> {
    const { form, url } = found;
    const { fields } = this.settings;
    const passwordName = form.password.attribs.name ?? '';
    const target = targetOf(form, fields, url);
    const own = new URL(this.site.address.base).origin;
    if (!target.url || !target.isPost || !passwordName)
      this.fail(`the form is sent by a script, or by GET. ${BROWSER_ADVICE}`);
    if (target.url.origin !== own)
      this.fail(`the form goes to ${target.url.origin}, and a password goes only to ${own}. ${BROWSER_ADVICE}`);
    if (!Object.hasOwn(fields, passwordName))
      this.fail(`login.fields lacks "${passwordName}". The form's fields are ${visibleFields(form)}.`);
    if (!this.first) this.secrets.addPassword(fields[passwordName], textOf(form.page));
    this.first ??= found;

    const cookiesBefore = this.cookies();
    const answer = await this.site.visit(this.site.urlFor(target.url.href), await fillIn(form, fields, url));
    const refusal = await this.refusalIn(answer, found, cookiesBefore);
    if (refusal) {
      const unknown = Object.keys(fields).filter((name) => !form.controls.some(({ attribs }) => attribs.name === name));
      const hint = unknown.length > 0 ? ` The form has no field "${unknown[0]}"; it has ${visibleFields(form)}.` : '';
      this.fail(refusal + hint);
    }
    this.linkMeansLoggedOut = !isFailure(answer) && !linksTo(answer, url);
  }

  isLoginPage(url: string): boolean {
    return !!this.first && isSamePage(new URL(url), this.first.url);
  }

  /** The form that was logged in with, wherever on the page it stands. */
  formIn(page: Content): LoginForm | undefined {
    const own = this.first?.form;
    const isLike = (form: LoginForm): boolean =>
      form.password.attribs.name === own?.password.attribs.name &&
      (isForLogin(form) || visibleFields(form) === visibleFields(own));
    return own && passwordForms(page).find(isLike);
  }

  showsSession(page: Content): boolean {
    return !!this.first && !this.first.hasWayOut && hasWayOut(page);
  }

  /** A page that anyone may read tells of a lost session only by offering the login. */
  offersLogin(page: Content): boolean {
    if (!this.first || this.showsSession(page)) return false;
    return (this.linkMeansLoggedOut && linksTo(page, this.first.url)) || this.formIn(page) !== undefined;
  }

  private async findForm(): Promise<FoundForm | undefined> {
    const pages: Page[] = [];
    for (const place of this.first ? [this.first.url] : this.places()) {
      const page = await this.site.visit(this.site.urlFor(place.href));
      pages.push(page);
      if (isFailure(page)) continue;
      const form = this.likeliest(passwordForms(page));
      if (form) return { form, url: new URL(page.redirect ?? place), hasWayOut: hasWayOut(page) };
    }
    const page = pages.find((one) => !isMissing(one)) ?? pages[0];
    // Many sites show no form to one who is logged in, as by a cookie file.
    const isLoggedIn = isFailure(page) ? this.first && page.status === 403 : this.first || hasWayOut(page);
    if (isLoggedIn) return undefined;
    return this.fail(
      isFailure(page)
        ? `its form cannot be read: ${page.failure}.`
        : `${page.redirect ?? this.settings.path} has no form with a password field. ${BROWSER_ADVICE}`,
    );
  }

  /** A page may also have a form to register with, and the same fields in it. */
  private likeliest(forms: LoginForm[]): LoginForm | undefined {
    const has = ({ controls }: LoginForm, name: string): boolean =>
      controls.some(({ attribs }) => attribs.name === name);
    const score = (form: LoginForm): number =>
      2 * Object.keys(this.settings.fields).filter((name) => has(form, name)).length + Number(isForLogin(form));
    const passwordName = this.first?.form.password.attribs.name;
    return forms.filter((form) => !passwordName || has(form, passwordName)).sort((a, b) => score(b) - score(a))[0];
  }

  /** The login of a site in a folder often lies outside that. */
  private places(): URL[] {
    const { base } = this.site.address;
    const { path } = this.settings;
    if (/^https?:\/\//i.test(path)) return [new URL(path)];
    const rooted = path.startsWith('/') ? path : `/${path}`;
    return [...new Set([urlOf(base, rooted), urlOf(new URL(base).origin, rooted)])].map((href) => new URL(href));
  }

  private cookies(): Cookies {
    return new Map(this.jar.serializeSync()?.cookies.map(({ key = '', value = '' }) => [key, value]));
  }

  private async refusalIn(answer: Page, { form, url }: FoundForm, before: Cookies): Promise<string | undefined> {
    const hasLeft = answer.redirect !== undefined && !isSamePage(new URL(answer.redirect), url);
    // The page that a login leads to need not exist.
    if (isFailure(answer) && !(hasLeft && isMissing(answer))) {
      const isDenied = [401, 403, 422].includes(answer.status ?? 0);
      return `the site answered ${answer.failure}.${isDenied ? ' Check the name and the password.' : ''}`;
    }
    if (isFailure(answer)) return this.cookies().size === 0 ? 'the site set no cookie.' : undefined;

    const tree = treeOf(answer);
    const said = tree && complaintIn(tree);
    const shown = said && this.secrets.inText(said);
    const isQuotable = shown && !shown.includes(this.settings.fields[form.password.attribs.name]);
    const quoted = isQuotable ? `"${clip(shown, 200)}"` : undefined;
    const because = (cause: string): string => (quoted ? `${cause}: ${quoted}` : `${cause}.`);
    const again = this.formIn(answer);
    if (again && (again.isMain || !this.showsSession(answer))) return because('the site showed the form again');
    if (tree && asksForCode(tree)) return `the site asks for a one-time code. ${BROWSER_ADVICE}`;
    if (this.cookies().size === 0) return because('the site set no cookie');
    if (this.showsSession(answer)) return undefined;
    if (said && isRefusal(said)) return `the site said ${quoted ?? 'no.'}`;
    if (tree && tellsOfSuccess(tree)) return undefined;

    const earned = [...this.cookies()].filter(([name, value]) => before.get(name) !== value);
    if ((hasLeft || earned.length > 0) && !linksTo(answer, url)) return undefined;
    return (await this.stillAsks(url, earned)) ? because('the site still asks for it') : undefined;
  }

  /** Some sites show the form to members too. A cookie that the login gave speaks for it, unless each page gives a new one. */
  private async stillAsks(url: URL, earned: [name: string, value: string][]): Promise<boolean> {
    const page = await this.site.visit(this.site.urlFor(url.href));
    if (isFailure(page) || !this.formIn(page) || this.showsSession(page)) return false;
    const now = this.cookies();
    return !earned.some(([name, value]) => now.get(name) === value);
  }

  private fail(cause: string): never {
    const { place } = this.settings;
    throw new SiteDiffError(this.secrets.inText(`${place}: the login at ${this.site.address.base} failed: ${cause}`));
  }
}

function visibleFields({ controls }: LoginForm): string {
  const visible = controls.filter(
    (control) => control.attribs.name && !/^(?:hidden|submit|button)$/.test(typeOf(control)),
  );
  return listSome(
    visible.map(({ attribs }) => `"${attribs.name}"`),
    8,
  );
}

import { type Document, isTag } from 'domhandler';
import type { CookieJar } from 'tough-cookie';
import { SiteDiffError } from '../base/errors.js';
import { clip, listSome } from '../base/text.js';
import { collapseSpace, descendants, textOf } from '../html/nodes.js';
import { asBuffer, decodePage } from './decode.js';
import { fillIn, targetOf } from './fill-form.js';
import type { HttpSite } from './http-site.js';
import { isForLogin, type LoginForm, mainText, passwordForms, saysLittle, treeOf, typeOf } from './login-form.js';
import { type Content, isFailure, isMissing, type Page } from './page.js';
import { Secrets } from './secrets.js';
import type { LoginSettings } from './site.js';
import { urlOf } from './urls.js';

const BROWSER_ADVICE =
  "For a login that needs a browser, save Playwright's storage state and give that file as curl_opts.cookiefile.";
const WAY_OUT = /(?:href|action)\s*=\s*["']?[^"'\s>]*(?:log|sign)[-_]?(?:out|off)/i;
const REFUSAL = /\b(?:invalid|incorrect|wrong|failed|unrecognized|not recogni[sz]ed|denied|locked|try again)\b/i;

const sourceOf = ({ body }: Content): string => asBuffer(body).toString('latin1');

interface FoundForm {
  form: LoginForm;
  url: URL;
}

/** Logs in through a site's own form. The cookies that this earns are in the jar that the site's requests use. */
export class FormLogin {
  readonly secrets: Secrets;
  /** Known once a login has worked. */
  private known: { url: URL; passwordName: string; linkMeansLoggedOut: boolean } | undefined;

  constructor(
    private readonly site: HttpSite,
    private readonly settings: LoginSettings,
    private readonly jar: CookieJar,
  ) {
    this.secrets = new Secrets(jar);
  }

  /** Throws, and says why, unless the site takes the login. Does nothing if an earlier session is still good. */
  async logIn(): Promise<void> {
    const found = await this.findForm();
    if (!found) return;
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
    this.secrets.addPassword(fields[passwordName], this.known ? '' : textOf(form.page));

    const cookiesBefore = this.cookies();
    const answer = await this.site.visit(this.site.urlFor(target.url.href), await fillIn(form, fields, url));
    const refusal = await this.refusalIn(answer, found, cookiesBefore);
    if (refusal) {
      const unknown = Object.keys(fields).filter((name) => !form.controls.some(({ attribs }) => attribs.name === name));
      const hint = unknown.length > 0 ? ` The form has no field "${unknown[0]}"; it has ${visibleFields(form)}.` : '';
      this.fail(refusal + hint);
    }
    this.known = { url, passwordName, linkMeansLoggedOut: !isFailure(answer) && !linksTo(answer, url) };
  }

  isLoginPage(url: string): boolean {
    return !!this.known && isSamePage(new URL(url), this.known.url);
  }

  /** The form that was logged in with, wherever on the page it stands. */
  formIn(page: Content, passwordName = this.known?.passwordName): LoginForm | undefined {
    return passwordForms(page).find((form) => form.password.attribs.name === passwordName && isForLogin(form));
  }

  /** A page that anyone may read tells of a lost session only by offering the login. */
  offersLogin(page: Content): boolean {
    if (!this.known || WAY_OUT.test(sourceOf(page))) return false;
    return (this.known.linkMeansLoggedOut && linksTo(page, this.known.url)) || this.formIn(page) !== undefined;
  }

  private async findForm(): Promise<FoundForm | undefined> {
    const pages: Page[] = [];
    for (const place of this.known ? [this.known.url] : this.places()) {
      const page = await this.site.visit(this.site.urlFor(place.href));
      const forms = isFailure(page) ? [] : passwordForms(page);
      const form = this.likeliest(forms);
      if (form) return { form, url: new URL(page.redirect ?? place) };
      pages.push(page);
    }
    const page = pages.find((one) => !isMissing(one)) ?? pages[0];
    // Many sites show no form to one who is logged in, as by a cookie file.
    const isLoggedIn = isFailure(page) ? this.known && page.status === 403 : this.known || WAY_OUT.test(sourceOf(page));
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
    const { passwordName } = this.known ?? {};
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

  private cookies(): string {
    return JSON.stringify(this.jar.serializeSync()?.cookies.map(({ key, value }) => [key, value]));
  }

  private async refusalIn(answer: Page, { form, url }: FoundForm, cookiesBefore: string): Promise<string | undefined> {
    const hasLeft = answer.redirect !== undefined && !isSamePage(new URL(answer.redirect), url);
    // The page that a login leads to need not exist.
    if (isFailure(answer) && !(hasLeft && isMissing(answer))) return `the site answered ${answer.failure}.`;
    const tree = isFailure(answer) ? undefined : treeOf(answer);
    const said = tree && complaintIn(tree);
    const quoted = said ? `: "${said}"` : '.';
    const again = isFailure(answer) ? undefined : this.formIn(answer, form.password.attribs.name);
    const hasWayOut = !isFailure(answer) && WAY_OUT.test(sourceOf(answer));
    if (again && (again.isMain || !hasWayOut)) return `the site showed the form again${quoted}`;
    if (tree && asksForCode(tree)) return `the site asks for a one-time code. ${BROWSER_ADVICE}`;
    if (this.cookies() === '[]') return `the site set no cookie${quoted}`;
    if (hasWayOut) return undefined;
    if (said && REFUSAL.test(said)) return `the site said "${said}"`;

    const isInDoubt = (!hasLeft && this.cookies() === cookiesBefore) || (!isFailure(answer) && linksTo(answer, url));
    const now = isInDoubt ? await this.site.visit(this.site.urlFor(url.href)) : undefined;
    const isStillOut =
      now && !isFailure(now) && this.formIn(now, form.password.attribs.name) && !WAY_OUT.test(sourceOf(now));
    return isStillOut && (!hasLeft || this.cookies() === cookiesBefore)
      ? `the site still asks for it${quoted}`
      : undefined;
  }

  private fail(cause: string): never {
    const { place } = this.settings;
    throw new SiteDiffError(this.secrets.inText(`${place}: the login at ${this.site.address.base} failed: ${cause}`));
  }
}

/** A wiki has one path for all its pages, and its login's query says which is the form. Where to go back to is no matter. */
function isSamePage(url: URL, login: URL): boolean {
  const naming = [...login.searchParams].filter(([, value]) => /log[-_]?[io]n|sign[-_]?in/i.test(value));
  return url.pathname === login.pathname && naming.every(([name, value]) => url.searchParams.get(name) === value);
}

function linksTo(page: Content, login: URL): boolean {
  if (login.pathname === '/' && !login.search) return false;
  const hrefs = decodePage(page).matchAll(/href\s*=\s*["']([^"']*(?:log|sign|auth|session)[^"']*)/gi);
  return [...hrefs].some(
    ([, href]) => URL.canParse(href, login.href) && isSamePage(new URL(href.replaceAll('&amp;', '&'), login), login),
  );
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

function complaintIn(page: Document): string | undefined {
  const messages = descendants(page)
    .filter(isTag)
    .filter(({ attribs }) => attribs.role === 'alert' || /error|danger|invalid/i.test(`${attribs.class} ${attribs.id}`))
    .map((element) => collapseSpace(textOf(element)));
  const whole = saysLittle(page) && REFUSAL.test(mainText(page)) ? mainText(page) : undefined;
  const said = messages.find((text) => text && text.length < 400) ?? whole;
  return said && clip(said, 200);
}

function asksForCode(page: Document): boolean {
  const isCodeField = ({ name = '', autocomplete }: Record<string, string>): boolean =>
    autocomplete === 'one-time-code' ||
    /(?:^|[-_])(?:t?otp|2fa|mfa)(?:$|[-_])|^(?:(?:auth|verification)[-_]?)code$/i.test(name);
  return descendants(page).some((node) => isTag(node) && node.name === 'input' && isCodeField(node.attribs));
}

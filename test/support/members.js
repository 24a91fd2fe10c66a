// A site with a form login: a token that must match its cookie, sessions that may run out, and a way to log out.
import { hex } from './chance.js';
import { linking, page, redirect, startSite, text } from './site.js';

export const PASSWORD = 's3cret & word';
export const LOGIN = { path: '/login', fields: { name: 'reviewer', pass: PASSWORD } };

export const loginForm = (hidden = '', form = 'method="post" action="/login"') =>
  `<form ${form}>${hidden}<input name="name"><input type="password" name="pass"><input type="submit" name="op" value="Log in"><input type="submit" name="cancel"></form>`;

/**
 * `lasts` is how many pages a session may read. `turnAway` answers one who has none, and `refuse` a wrong login.
 * `inside` are the pages for members, each HTML or a function of the session id.
 */
export async function startMemberSite({ lasts = Infinity, inside, turnAway, refuse, form } = {}) {
  const sessions = new Map([['given', lasts]]);
  const cookie = (request, name) => new RegExp(`\\b${name}=(\\w+)`).exec(request.headers.cookie ?? '')?.[1];
  const showForm = (above = '') => {
    const csrf = hex();
    const body = page(
      `${above}<form action="/search"><input name="q"></form>${loginForm(`<input type="hidden" name="csrf" value="${csrf}">`, form)}`,
    );
    return { body, headers: { 'set-cookie': `csrf=${csrf}; Path=/` } };
  };
  const forMembers = (content) => (request) => {
    const id = cookie(request, 'sid');
    if (!(sessions.get(id) > 0)) return turnAway ?? redirect(`/login?next=${request.url}`);
    sessions.set(id, sessions.get(id) - 1);
    return typeof content === 'function' ? content(id) : content;
  };
  const logIn = async (request) => {
    const body = Buffer.concat(await request.toArray());
    const sent = Object.fromEntries(await new Response(body, { headers: request.headers }).formData());
    site.posts.push(sent);
    if (site.posts.length > site.allowedLogins) return { status: 429 };
    if (sent.csrf !== cookie(request, 'csrf') || sent.pass !== PASSWORD || sent.op !== 'Log in' || 'cancel' in sent)
      return refuse ?? showForm(`<p class="error">No user has the password ${sent.pass}.</p>`);
    const id = hex();
    sessions.set(id, lasts);
    return { status: 303, headers: { location: '/', 'set-cookie': `sid=${id}; Path=/; HttpOnly` } };
  };
  const members = inside ?? { '/account': text('Account'), '/orders': text('Orders') };
  const login = (request) => (request.method === 'POST' ? logIn(request) : showForm());
  const site = await startSite({
    '/': linking('/about', '/logout', ...Object.keys(members)),
    '/about': text('Open to all'),
    ...Object.fromEntries(Object.entries(members).map(([path, content]) => [path, forMembers(content)])),
    '/logout': (request) => sessions.delete(cookie(request, 'sid')) && redirect('/'),
    '*': (request) => (request.url.startsWith('/login') ? login(request) : { status: 404 }),
  });
  return Object.assign(site, { posts: [], sessions, allowedLogins: Infinity });
}

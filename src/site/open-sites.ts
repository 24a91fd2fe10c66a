import { isDeepStrictEqual } from 'node:util';
import { otherSide, type Pair, type SideName } from '../base/sides.js';
import type { RequestPolicy } from './allow-or-withhold-requests.js';
import { readVisitorState } from './auth/read-visitor-state.js';
import { FolderSite } from './folder-site.js';
import { getRateLimiter } from './http/rate-limiter.js';
import { type RateLimits, type Site, type SiteConfig, sendsCookie } from './site-interface.js';

/** Opens both sides. Two sides on one server share a rate limiter. */
export async function openSites(
  configs: Pair<SiteConfig>,
  rateLimits: RateLimits,
  policy: RequestPolicy,
): Promise<Pair<Site>> {
  const openSide = async (side: SideName): Promise<Site> => {
    const config = configs[side];
    const { address, http } = config;
    if (address.kind === 'folder') return new FolderSite(address);

    const [{ HttpSite }, { HttpClient }] = await Promise.all([import('./http-site.js'), import('./http/client.js')]);
    const url = new URL(address.base);
    const limiter = getRateLimiter(url.origin, rateLimits);
    const cookieFile = http.cookieFile ?? (config.login && '');
    const jar =
      cookieFile === undefined
        ? undefined
        : (await import('./auth/load-and-store-cookies.js')).readCookieFile(cookieFile, url);
    const otherAddress = configs[otherSide(side)].address;
    const otherBase = otherAddress.kind === 'url' ? otherAddress.base : undefined;
    const site = new HttpSite(config, {
      client: new HttpClient(config, jar),
      limiter,
      policy,
      retries: rateLimits.retries,
      otherBase,
    });
    if (!config.login && !sendsCookie(config)) return site;
    const [{ AuthenticatedSite }, { FormLogin }, { SecretMasker }] = await Promise.all([
      import('./auth/authenticated-site.js'),
      import('./auth/form-login.js'),
      import('./auth/mask-passwords-and-sessions.js'),
    ]);
    const secrets = new SecretMasker(config, jar);
    return new AuthenticatedSite(site, secrets, config.login && jar && new FormLogin(site, config.login, jar, secrets));
  };
  const openWithVisitor = async (side: SideName): Promise<Site> =>
    Object.assign(await openSide(side), { visitor: await readVisitorState(configs[side]) });
  const before = await openWithVisitor('before');
  // Sides with equal settings share one login, as some sites end a user's session when that user logs in again.
  const withoutPlace = (config: SiteConfig): object => ({ ...config, login: { ...config.login, place: '' } });
  const sharesLogin =
    configs.before.login && isDeepStrictEqual(withoutPlace(configs.before), withoutPlace(configs.after));
  return { before, after: sharesLogin ? before : await openWithVisitor('after') };
}

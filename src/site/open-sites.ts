import { isDeepStrictEqual } from 'node:util';
import { otherSide, type Pair, type SideName } from '../base/sides.js';
import { FolderSite } from './folder-site.js';
import { limiterFor } from './http/rate-limiter.js';
import { type Pace, type Site, type SiteConfig, sendsCookie } from './site.js';

/** Opens both sides. Two on one server share its limiter. */
export async function openSites(configs: Pair<SiteConfig>, pace: Pace): Promise<Pair<Site>> {
  const open = async (side: SideName): Promise<Site> => {
    const config = configs[side];
    const { address, http } = config;
    if (address.kind === 'folder') return new FolderSite(address);

    const [{ HttpSite }, { HttpClient }] = await Promise.all([import('./http-site.js'), import('./http/client.js')]);
    const url = new URL(address.base);
    const limiter = limiterFor(url.origin, pace);
    const cookieFile = http.cookieFile ?? (config.login && '');
    const jar =
      cookieFile === undefined ? undefined : (await import('./auth/cookie-jar.js')).readCookieFile(cookieFile, url);
    const other = configs[otherSide(side)].address;
    const otherBase = other.kind === 'url' ? other.base : undefined;
    const site = new HttpSite(config, {
      client: new HttpClient(config, jar),
      limiter,
      retries: pace.retries,
      otherBase,
    });
    if (!config.login && !sendsCookie(config)) return site;
    const [{ MemberSite }, { FormLogin }, { Secrets }] = await Promise.all([
      import('./auth/authenticated-site.js'),
      import('./auth/form-login.js'),
      import('./auth/mask-secrets.js'),
    ]);
    const secrets = new Secrets(config, jar);
    return new MemberSite(site, secrets, config.login && jar && new FormLogin(site, config.login, jar, secrets));
  };
  const before = await open('before');
  // Some sites end a user's session when that user logs in again.
  const withoutPlace = (config: SiteConfig): object => ({ ...config, login: { ...config.login, place: '' } });
  const isOneLogin =
    configs.before.login && isDeepStrictEqual(withoutPlace(configs.before), withoutPlace(configs.after));
  return { before, after: isOneLogin ? before : await open('after') };
}

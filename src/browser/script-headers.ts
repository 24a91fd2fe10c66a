import type { ScriptHeaders } from '../site/site.js';

/** Our own fetching decides these. */
const OF_THE_BROWSER =
  /^(?:user-agent|referer|origin|host|cookie|range|pragma|cache-control|upgrade-insecure-requests|accept-(?:encoding|language)|(?:sec|if)-.*)$/;

/** Those that a page's script gave a request for data. Undefined if there are none. */
export function scriptHeadersOf(kind: string, headers: Record<string, string>): ScriptHeaders | undefined {
  const own = Object.entries(kind === 'xhr' || kind === 'fetch' ? headers : {}).filter(
    ([name, value]) => !OF_THE_BROWSER.test(name) && !(name === 'accept' && value === '*/*'),
  );
  return own.length > 0 ? Object.fromEntries(own) : undefined;
}

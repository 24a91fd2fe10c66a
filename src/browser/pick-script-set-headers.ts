import type { ScriptHeaders } from '../site/site-interface.js';

/** The browser adds these, and our own HTTP client sends its own in their place. */
const BROWSER_HEADERS =
  /^(?:user-agent|referer|origin|host|cookie|range|pragma|cache-control|upgrade-insecure-requests|accept-(?:encoding|language)|(?:sec|if)-.*)$/;

/** The headers that a page's script set on a `fetch` or XHR request, or a form's type. Undefined if there are none. */
export function pickScriptHeaders(kind: string, headers: Record<string, string>): ScriptHeaders | undefined {
  const own = Object.entries(headers).filter(([name, value]) =>
    kind === 'xhr' || kind === 'fetch'
      ? !BROWSER_HEADERS.test(name) && !(name === 'accept' && value === '*/*')
      : name === 'content-type',
  );
  return own.length > 0 ? Object.fromEntries(own) : undefined;
}

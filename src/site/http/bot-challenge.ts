import { contentOf, header, type Reply } from './request.js';
import type { Fault } from './request-errors.js';

/** Headers that a firewall sends with a challenge alone. Those that it sends with every page prove nothing. */
const CHALLENGE_HEADERS: [firewall: string, name: string, value: RegExp][] = [
  ['AWS WAF', 'x-amzn-waf-action', /^(?:challenge|captcha)$/i],
  ['Cloudflare', 'cf-mitigated', /^challenge$/i],
  ['Vercel', 'x-vercel-mitigated', /^challenge$/i],
  ['Vercel', 'x-vercel-challenge-token', /./],
  ['SiteGround', 'sg-captcha', /^challenge$/i],
  ['Bunny Shield', 'cdn-challenge', /^true$/i],
];

const ADVICE = 'have the firewall let this machine through, or send a header or cookie that it trusts with curl_opts';

/** A test for bots that stands in the page's place. It is given no status, as that says nothing about the page. */
export function challengeIn(reply: Reply): Fault | undefined {
  const { status, headers } = reply;
  const [firewall] = CHALLENGE_HEADERS.find(([, name, value]) => value.test(header(headers, name).trim())) ?? [];
  if (firewall) return { cause: `a bot challenge by ${firewall} (HTTP ${status})`, advice: ADVICE };
  const isEmpty202 = status === 202 && !Buffer.from(contentOf(reply)).toString().trim();
  return isEmpty202 ? { cause: 'what looks like a bot challenge (an empty HTTP 202)', advice: ADVICE } : undefined;
}

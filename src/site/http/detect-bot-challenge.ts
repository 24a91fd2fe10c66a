import type { RequestFailure } from './classify-request-errors.js';
import { decompressResponse, getHeader, type HttpResponse } from './send-request.js';

/** Headers that a firewall sends only with a challenge. Headers that it sends with every page prove nothing. */
const CHALLENGE_HEADERS: [firewall: string, name: string, value: RegExp][] = [
  ['AWS WAF', 'x-amzn-waf-action', /^(?:challenge|captcha)$/i],
  ['Cloudflare', 'cf-mitigated', /^challenge$/i],
  ['Vercel', 'x-vercel-mitigated', /^challenge$/i],
  ['Vercel', 'x-vercel-challenge-token', /./],
  ['SiteGround', 'sg-captcha', /^challenge$/i],
  ['Bunny Shield', 'cdn-challenge', /^true$/i],
];

const ADVICE = 'have the firewall let this machine through, or send a header or cookie that it trusts with curl_opts';

/**
 * Detects a bot challenge served instead of the page. The result has no status, as the challenge's says nothing about
 * the page.
 */
export function detectBotChallenge(response: HttpResponse): RequestFailure | undefined {
  const { status, headers } = response;
  const [firewall] = CHALLENGE_HEADERS.find(([, name, value]) => value.test(getHeader(headers, name).trim())) ?? [];
  if (firewall) return { cause: `a bot challenge by ${firewall} (HTTP ${status})`, advice: ADVICE };
  const isEmpty202 = status === 202 && !Buffer.from(decompressResponse(response)).toString().trim();
  return isEmpty202 ? { cause: 'what looks like a bot challenge (an empty HTTP 202)', advice: ADVICE } : undefined;
}

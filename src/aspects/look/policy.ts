import { asBuffer } from '../../site/decode.js';
import type { Content } from '../../site/page.js';
import { listHeader } from '../../site/request.js';

/** The others send reports, change a request's URL, or would keep our own steps from running. */
const LIMITS_LOADING = /^(?:[a-z]+-src(?:-elem|-attr)?|base-uri)(?:\s[\t -~]*)?$/i;

/** What of its content security policy decides what a page may load and run. */
export function policyOf({ policy, exchange, body }: Content): string | undefined {
  if (!exchange) return policy;
  const policies = listHeader(exchange.headers, 'content-security-policy')
    .split(',')
    .map((one) => one.split(';').map((directive) => directive.trim()))
    .map((directives) => directives.filter((directive) => LIMITS_LOADING.test(directive)).join('; '));
  // A nonce that the page does not use must not set two equal pages apart.
  const steady = (source: string, nonce: string): string =>
    asBuffer(body).includes(nonce) ? source : "'nonce-unused'";
  return (
    policies
      .filter(Boolean)
      .join(', ')
      .replace(/'nonce-([^']+)'/gi, steady) || undefined
  );
}

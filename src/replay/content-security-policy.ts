import { withoutQuery } from '../base/url-paths.js';
import type { BrowserResponse } from '../browser/page-load-types.js';
import { asBuffer, type Body } from '../site/decode-body.js';
import { getListHeader } from '../site/http/send-request.js';
import type { Content } from '../site/page-and-failure-types.js';
import { isStylesheet, type Recording } from './recording-format.js';

const NONCE = /'nonce-[^']+'/gi;
/** The directives to keep. Others send reports, change a request's URL, or would block SiteDiff's own scripts. */
const LOADING_DIRECTIVE =
  /^(?:[a-z]+-src(?:-elem|-attr)?|base-uri|trusted-types|require-trusted-types-for)(?:\s[\t -~]*)?$/i;

/** The part of a page's Content-Security-Policy that decides what the page may load and run. */
export function extractLoadingPolicy({ policy, exchange, body }: Content): string | undefined {
  if (policy || !exchange) return policy;
  const policies = getListHeader(exchange.headers, 'content-security-policy')
    .split(',')
    .map((policyText) => policyText.split(';').map((directive) => directive.trim()))
    .map((directives) => directives.filter((directive) => LOADING_DIRECTIVE.test(directive)).join('; '));
  const kept = policies.filter(Boolean).join(', ');
  // If the page uses no nonce, a fresh one in the header must not make two equal pages differ.
  return (
    (kept && !/nonce/i.test(asBuffer(body).toString('latin1')) ? kept.replace(NONCE, "'nonce-unused'") : kept) ||
    undefined
  );
}

/** Adds redirected stylesheets to the policy, as they are replayed through an `@import`, which has no nonce. */
export function applyPolicy({ page, files }: Recording, body: Body): BrowserResponse {
  const targets = Object.entries(files).flatMap(([name, file]) =>
    'hash' in file && file.redirect && isStylesheet(name, file)
      ? [withoutQuery(file.redirect).replace(/[,;]/g, encodeURIComponent)]
      : [],
  );
  const policy = page.policy?.replace(/\b(?:default|style)-src[^,;]*'nonce-[^']*'/gi, (sources) =>
    [sources, ...targets].join(' '),
  );
  return { ...body, policy };
}

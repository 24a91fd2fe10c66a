/** An address as Cloudflare writes it: a key, then each byte XOR that key. */
export const obfuscated = (address, key) =>
  Buffer.from([key, ...Buffer.from(address).map((byte) => byte ^ key)]).toString('hex');

/** A mail link and an address in the text, as Cloudflare rewrites them. */
export const protectedContact = (linked, shown, key) =>
  `<p><a href="/cdn-cgi/l/email-protection#${obfuscated(linked, key)}">Write</a> to <a href="/cdn-cgi/l/email-protection" class="__cf_email__" data-cfemail="${obfuscated(shown, key)}">[email&#160;protected]</a>.</p>` +
  '<script data-cfasync="false" src="/cdn-cgi/scripts/5c5dd728/cloudflare-static/email-decode.min.js"></script>';

// Cloudflare hides email addresses from scrapers with a key that is new on each request. This file decodes them as
// Cloudflare's script does in the browser, so the page reads as the origin sent it and a changed address is still a
// change.

import { type Element, Text } from 'domhandler';
import { replaceNodes } from '../html/dom-helpers.js';

const LINK = /^(?:https?:\/\/[^/]+)?\/cdn-cgi\/l\/email-protection#(.*)$/;
const DECODER_SCRIPT = /\/cdn-cgi\/scripts\/.*\/email-decode\.min\.js$/;

/** The first byte is the key, and each of the others is a byte of the address XOR that key. */
function decode(hex = ''): string | undefined {
  if (!/^(?:[\da-f]{2}){2,}$/i.test(hex)) return undefined;
  const [key, ...bytes] = Buffer.from(hex, 'hex');
  const address = Buffer.from(bytes.map((byte) => byte ^ key));
  const text = address.toString();
  // Two different addresses must not both become the replacement character.
  return Buffer.from(text).equals(address) ? text : undefined;
}

const decodeLinkedAddress = ({ attribs }: Element): string | undefined => decode(LINK.exec(attribs.href ?? '')?.[1]);

const decodeShownAddress = ({ attribs }: Element): string | undefined => decode(attribs['data-cfemail']);

const isDecoderScript = ({ name, attribs }: Element): boolean =>
  name === 'script' && DECODER_SCRIPT.test(attribs.src ?? '');

export const decodeCloudflareAddress = (element: Element): string | undefined =>
  decodeLinkedAddress(element) ?? decodeShownAddress(element);

export const isCloudflareEmail = (element: Element): boolean =>
  decodeCloudflareAddress(element) !== undefined || isDecoderScript(element);

export function decodeCloudflareEmails(elements: Element[]): void {
  for (const element of elements) {
    const address = decodeLinkedAddress(element);
    if (address !== undefined) element.attribs.href = `mailto:${address}`;
  }
  replaceNodes(
    elements.filter((element) => decodeShownAddress(element) !== undefined || isDecoderScript(element)),
    (element) => (isDecoderScript(element) ? [] : [new Text(decodeShownAddress(element) ?? '')]),
  );
}

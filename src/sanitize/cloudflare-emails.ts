// Cloudflare hides addresses from scrapers with a key that is new on each request. Its script undoes that in the
// browser, and so does this: the page then reads as the origin sent it, and a changed address is still a change.

import { type Element, Text } from 'domhandler';
import { replaceNodes } from '../html/nodes.js';

const LINK = /^(?:https?:\/\/[^/]+)?\/cdn-cgi\/l\/email-protection#(.*)$/;
const DECODER = /\/cdn-cgi\/scripts\/.*\/email-decode\.min\.js$/;

/** The first byte is the key, and each of the others is a byte of the address XOR that key. */
function decode(hex = ''): string | undefined {
  if (!/^(?:[\da-f]{2}){2,}$/i.test(hex)) return undefined;
  const [key, ...bytes] = Buffer.from(hex, 'hex');
  const address = Buffer.from(bytes.map((byte) => byte ^ key));
  const text = address.toString();
  // Two different addresses must not both become the replacement character.
  return Buffer.from(text).equals(address) ? text : undefined;
}

const linkedAddress = ({ attribs }: Element): string | undefined => decode(LINK.exec(attribs.href ?? '')?.[1]);

const shownAddress = ({ attribs }: Element): string | undefined => decode(attribs['data-cfemail']);

const isDecoder = ({ name, attribs }: Element): boolean => name === 'script' && DECODER.test(attribs.src ?? '');

export const addressIn = (element: Element): string | undefined => linkedAddress(element) ?? shownAddress(element);

export const isCloudflareEmail = (element: Element): boolean => addressIn(element) !== undefined || isDecoder(element);

export function decodeCloudflareEmails(elements: Element[]): void {
  for (const element of elements) {
    const address = linkedAddress(element);
    if (address !== undefined) element.attribs.href = `mailto:${address}`;
  }
  replaceNodes(
    elements.filter((element) => shownAddress(element) !== undefined || isDecoder(element)),
    (element) => (isDecoder(element) ? [] : [new Text(shownAddress(element) ?? '')]),
  );
}

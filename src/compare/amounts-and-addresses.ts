// Finds amounts of money and addresses in text. An edit of one must never drown among many small edits.

import { withoutGenerated } from '../noise/detect-build-hashes-in-names.js';

export const CURRENCY = String.raw`\p{Sc}|(?:EUR|USD|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|CZK|INR|CNY|BRL|MXN|NZD|kr|zł|euros?|dollars?|pounds?)(?!\p{L})`;

/** A start tag that draws a line through its text, as through an old price. */
export const STRIKES = /^<(?:(?:s|del|strike)[ >]|[^>]*(?:line-through| class="[^"]*(?:strike|struck|crossed)))/i;

const NUMBER = String.raw`\d(?:[\d.,']*\d)?`;
/** In code, `$1` is a name or a part of a substitute. So a dollar sign counts only before cents or a longer number. */
const MONEY = {
  prose: new RegExp(String.raw`(?<!\p{L})(?:${CURRENCY})\s?${NUMBER}|(?<![\d.,'])${NUMBER}\s?(?:${CURRENCY})`, 'gu'),
  code: new RegExp(
    String.raw`(?<![\p{L}\d])(?:(?!\$\d(?![.,]?\d))(?:${CURRENCY})\s?${NUMBER}|(?<![.,'])${NUMBER}\s?(?!\$)(?:${CURRENCY}))`,
    'gu',
  ),
};
const AMOUNT_NAME =
  /(?:^|[^a-z])(?:price|cost|total|subtotal|amount|fee|discount|shipping|tax|vat|cent|preis|prix|precio)s?(?![a-z])/;
const NAMED_NUMBER = new RegExp(String.raw`(?<![\w$-])([\w$-]{3,60})["'\\]*\s?[:=]\s?["'\\]*(-?${NUMBER})`, 'g');

const EMAIL = String.raw`(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}`;
const PHONE = String.raw`\btel:[+\d][\d ().-]*\d`;
const ADDRESSES = {
  hosts: new RegExp(String.raw`(?<=(?:^|[\s"'(=]|https?:|wss?:)\/\/)[\w.:-]+|${EMAIL}|${PHONE}`, 'gi'),
  urls: new RegExp(
    String.raw`\b(?:https?|wss?):\/\/[^\s"'\x60<>?#)]+|(?<=^|["'\x60]|\[site\])\/[\w/][^\s"'\x60<>?#]*|${EMAIL}|${PHONE}`,
    'gi',
  ),
};

/** Whether a name such as `data-price`, `shippingFee` or `$.items[2].cost` is that of an amount. */
export const namesAmount = (name: string): boolean =>
  AMOUNT_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase());

export const listMoney = (text: string): string[] => text.match(MONEY.prose) ?? [];

/** The sums of money in a script or an attribute, and the numbers that it gives to names such as `price`. */
export const listAmountsInCode = (code: string): string[] => [
  ...(code.match(MONEY.code) ?? []),
  ...Array.from(code.matchAll(NAMED_NUMBER)).flatMap(([, name, number]) => (namesAmount(name) ? [number] : [])),
];

/** E-mail addresses, `tel:` numbers, and either hosts or whole URLs and paths, less the hashes that a build adds. */
export const listAddresses = (text: string, extent: keyof typeof ADDRESSES): string[] =>
  (text.replaceAll('\\/', '/').match(ADDRESSES[extent]) ?? []).map(withoutGenerated);

/** Whether each list has an item that the other lacks. */
export const isReplaced = (before: string[], after: string[]): boolean =>
  before.some((item) => !after.includes(item)) && after.some((item) => !before.includes(item));

export type KeyValue = 'amount' | 'address';

/** What an edit of a script or its data replaces, if it is an amount or an address. */
export function findKeyValueInCode(before: string, after: string): KeyValue | undefined {
  if (isReplaced(listAmountsInCode(before), listAmountsInCode(after))) return 'amount';
  // A bundler numbers its chunks anew.
  const [old, now] = [before, after].map((code) =>
    listAddresses(code, 'urls').filter((url) => !/\*|\d\.m?js$/.test(url)),
  );
  return isReplaced(old, now) ? 'address' : undefined;
}

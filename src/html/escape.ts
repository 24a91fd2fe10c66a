const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\t': '&#9;',
  '\r': '&#13;',
};

function escaper(characters: string): (text: string) => string {
  const any = new RegExp(`[${characters}]`);
  const each = new RegExp(any, 'g');
  return (text) => (any.test(text) ? text.replace(each, (character) => REFERENCES[character]) : text);
}

export const escapeText = escaper('&<>\r');

export const escapeAttribute = escaper('&<>"\n\t\r');

/** For text or a value in double quotes, where line breaks need no care. */
export const escapeHtml = escaper('&<>"');

const CHARACTERS = new Map(Object.entries(REFERENCES).map(([character, reference]) => [reference, character]));

/** Undoes `escapeText` and `escapeAttribute`, and nothing else. */
export function unescapePrinted(text: string): string {
  return text.replace(/&#?\w+;/g, (reference) => CHARACTERS.get(reference) ?? reference);
}

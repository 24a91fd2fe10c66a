const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\t': '&#9;',
  '\r': '&#13;',
};

function createEscaper(characters: string): (text: string) => string {
  const anyCharacter = new RegExp(`[${characters}]`);
  const everyCharacter = new RegExp(anyCharacter, 'g');
  return (text) =>
    anyCharacter.test(text) ? text.replace(everyCharacter, (character) => REFERENCES[character]) : text;
}

export const escapeText = createEscaper('&<>\r');

export const escapeAttribute = createEscaper('&<>"\n\t\r');

/** For text or a value in double quotes, where line breaks need no care. */
export const escapeHtml = createEscaper('&<>"');

const CHARACTERS = new Map(Object.entries(REFERENCES).map(([character, reference]) => [reference, character]));

/** Undoes `escapeText` and `escapeAttribute`, and nothing else. */
export function unescapePrinted(text: string): string {
  return text.replace(/&#?\w+;/g, (reference) => CHARACTERS.get(reference) ?? reference);
}

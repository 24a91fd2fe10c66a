export function isTokenLike(text: string): boolean {
  if (!/^[\w+/=%.~-]{6,}$/.test(text)) return false;
  // Names change between letters and digits, or to capitals, a few times at most. Random strings do so all along.
  const switches = text.match(/[a-z](?=[A-Z\d])|[A-Z](?=\d)|\d(?=[A-Za-z])/g)?.length ?? 0;
  return switches >= Math.max(2, text.length / 8) || /^(?=.*\d)(?=.*[a-f])[\da-f-]{8,}$/i.test(text);
}

// Scores how random a text is, by comparing the bits needed to encode it as a name and as a hash.

/** The letters that commonly follow each one in English words and in code, the likeliest first. */
const FOLLOWERS: Record<string, string> = {
  a: 'trlnscdpbgimyuvkw',
  b: 'laeouirsycjt',
  c: 'oeahtkrluiscy',
  d: 'eioasdulrby',
  e: 'rsndctalxmpfvegbqwi',
  f: 'ioeflaryustc',
  g: 'eirnhalsugom',
  h: 'eaoitrmuy',
  i: 'notsclemgdfrpvazbx',
  j: 'seu',
  k: 'eisadr',
  l: 'eialoyustdpvbc',
  m: 'eapiobmsdlu',
  n: 'tgsdecaiovnkuflp',
  o: 'nrmulpdwctsovakigbf',
  p: 'areoltpisuhdy',
  q: 'u',
  r: 'eaiostymducnrgkvlfp',
  s: 'etisphocuaylfnm',
  t: 'eiarsohtyucl',
  u: 'ntrslpmeiabcdgfo',
  v: 'eia',
  w: 'aeironhsl',
  x: 'tpiec',
  y: 'pnsmiot',
  z: 'eai',
};

/** The pieces of a hand-written name: words, words in capitals, numbers and separators. */
const PIECES = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+|[-_]+/g;

const BITS = {
  piece: 2,
  firstLetter: 4.5,
  likeliestLetter: 2,
  eachRankBelow: 0.3,
  unlikelyLetter: 9,
  digit: 4.3,
  capitals: 3,
  noVowel: 2,
  /** A piece that starts where a person would put a separator, as the second piece of `7ula` or `ABx` does. */
  missingSeparator: 4,
  separator: 2,
  separatorAtEnd: 8,
};

/** The alphabets that hashes are written in, the narrowest first. */
const ALPHABETS: [signs: RegExp, size: number][] = [
  [/^(?:[\da-f]*|[\dA-F]*)$/, 16],
  [/^[A-Z2-7]*$/, 32],
  [/^(?:[\da-z]*|[\dA-Z]*)$/, 36],
  [/^/, 64],
];

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

function countLetterBits(word: string): number {
  const rankLetter = (letter: string, index: number): number =>
    letter === word[index] && letter === word[index - 1] ? -1 : FOLLOWERS[word[index]].indexOf(letter);
  const ranks = [...word.slice(1)].map(rankLetter);
  const bits = ranks.map((rank) => (rank < 0 ? BITS.unlikelyLetter : BITS.likeliestLetter + rank * BITS.eachRankBelow));
  return BITS.firstLetter + sum(bits) + (/[aeiouy]/.test(word) ? 0 : BITS.noVowel);
}

function countPieceBits(piece: string, index: number, pieces: string[]): number {
  const isAtEnd = index === pieces.length - 1 || (index === 0 && piece !== '_');
  if (/^[-_]/.test(piece)) return isAtEnd ? BITS.separatorAtEnd : piece.length * BITS.separator;
  if (/^\d/.test(piece)) return BITS.piece + piece.length * BITS.digit;
  const previous = pieces[index - 1] ?? '';
  const lacksSeparator = /\d$/.test(previous) || /^(?:[a-z]|[A-Z][A-Za-z]?)$/.test(previous);
  const capitals = /[a-z]/.test(piece) ? 0 : BITS.capitals;
  return BITS.piece + countLetterBits(piece.toLowerCase()) + capitals + (lacksSeparator ? BITS.missingSeparator : 0);
}

/** For each text, in bits, how much likelier it is as a hash than as a name. Hashes of one kind share an alphabet. */
export function scoreRandomness(...texts: string[]): number[] {
  const [, size] = ALPHABETS.find(([signs]) => signs.test(texts.join(''))) as [RegExp, number];
  return texts.map((text) => sum((text.match(PIECES) ?? []).map(countPieceBits)) - text.length * Math.log2(size));
}

// Recognises ages: relative times such as "2 hours, 1 minute ago". An age is one value, as its units and wording
// change too.
// The patterns here are valid in Ruby and in JavaScript, and ignore case.

interface AgeVocabulary {
  /** Words that stand for a number. */
  counts: string;
  units: string;
  roughly: string;
  and: string;
  /** Turns a duration such as "3 days" into "3 days ago". */
  ago(span: string): string;
  /** Ages without a duration, such as "yesterday". */
  recently: string;
}

const VOCABULARIES: AgeVocabulary[] = [
  {
    counts: 'an?|one|a few',
    units: '(?:sec(?:ond)?|min(?:ute)?|h(?:ou)?r|day|w(?:ee)?k|mo(?:nth)?|y(?:ea)?r)s?|[smhdwy]',
    roughly: 'about|over|almost|less than|half',
    and: 'and',
    ago: (span) => `${span}\\.?\\sago`,
    recently: 'just now|(?:a moment|moments|seconds) ago|today|yesterday|last (?:week|month|year)',
  },
  {
    counts: 'eine[mr]|wenigen',
    units: 'sek(?:unden?|\\.)?|min(?:uten?|\\.)?|stunden?|std\\.?|tag(?:en?)?|wochen?|monat(?:en?)?|jahr(?:en?)?',
    roughly: 'etwa|mehr als|weniger als',
    and: 'und',
    ago: (span) => `vor\\s${span}`,
    recently: 'gerade eben|heute|(?:vor)?gestern',
  },
  {
    counts: 'une?|quelques',
    units: '(?:seconde|minute|heure|jour|semaine|an|année)s?|mois|min|sec|[shj]',
    roughly: 'environ|plus de',
    and: 'et',
    ago: (span) => `il y a\\s${span}`,
    recently: "à l['’]instant|aujourd['’]hui|(?:avant-)?hier",
  },
  {
    counts: 'una?|unos',
    units: '(?:segundo|minuto|hora|día|semana|año|min|seg)s?|mes(?:es)?',
    roughly: 'alrededor de|más de|menos de',
    and: 'y',
    ago: (span) => `hace\\s${span}`,
    recently: 'ahora mismo|hace un momento|hoy|(?:ante)?ayer',
  },
  {
    counts: 'een',
    units: 'seconden?|minuut|minuten|uur|uren|dag(?:en)?|week|weken|maand(?:en)?|jaar|jaren',
    roughly: 'ongeveer|meer dan|minder dan',
    and: 'en',
    ago: (span) => `${span}\\sgeleden`,
    recently: 'zojuist|vandaag|(?:eer)?gisteren',
  },
  {
    counts: 'una?|pochi',
    units: '(?:second|minut|giorn|ann)[oi]|or[ae]|settiman[ae]|mes[ei]',
    roughly: 'circa|più di|meno di',
    and: 'e',
    ago: (span) => `${span}\\sfa`,
    recently: 'poco fa|oggi|ieri',
  },
  {
    counts: 'uma?|alguns',
    units: '(?:segundo|minuto|hora|dia|semana|ano)s?|mês|meses',
    roughly: 'cerca de|mais de|menos de',
    and: 'e',
    ago: (span) => `(?:há\\s${span}|${span}\\satrás)`,
    recently: 'hoje|ontem',
  },
  {
    counts: 'несколько',
    units: '(?:секунд|минут)[ауы]?|час(?:а|ов)?|день|дня|дней|недел[июья]|месяц(?:а|ев)?|года?|лет',
    roughly: 'около|более|менее',
    and: 'и',
    ago: (span) => `${span}\\sназад`,
    recently: 'только что|сегодня|вчера',
  },
];

/** A lost timestamp is printed as 50 or more years ago, which is a fault and must not match. */
const NOT_SINCE_1970 = String.raw`(?![5-9]\d\s?(?:y|ja[ah]r|a[nñ]|год|лет))`;

const LANGUAGES = VOCABULARIES.map(({ counts, units, roughly, and, ago, recently }) => {
  const amount = String.raw`(?:\d+[\s\u00a0]?|(?:${counts}) )(?:${units})(?![a-zà-ÿа-я])`;
  const span = String.raw`(?:(?:${roughly}) )?${NOT_SINCE_1970}${amount}(?:,?\s(?:${and} )?${amount})*`;
  const past = `${ago(span)}|${recently}`;
  const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, 'iu');
  return {
    span,
    ago: ago(span),
    past,
    recently,
    isSpan: whole(span),
    isPast: whole(past),
    isRecently: whole(recently),
  };
});

const matchWholeWords = (patterns: string[]): RegExp =>
  new RegExp(String.raw`(?<![\p{L}\p{N}_/#=-]|\d[.,])(?:${patterns.join('|')})(?![\p{L}\p{N}])`, 'giu');

/** Finds what may be an age: one in the past, a span of time, or a word such as "yesterday". */
export const ANY_AGE = matchWholeWords(
  (['ago', 'span', 'recently'] as const).flatMap((form) => LANGUAGES.map((one) => one[form])),
);

/** "3 days ago" or "yesterday", as opposed to the bare "3 days". */
export const isPast = (text: string): boolean => LANGUAGES.some((language) => language.isPast.test(text));

/** "Today" heads a menu or a timetable as often as it is an age. */
export const isVague = (text: string): boolean =>
  !/ago|now/i.test(text) && LANGUAGES.some((language) => language.isRecently.test(text));

export const isSpan = (text: string): boolean => LANGUAGES.some((language) => language.isSpan.test(text));

export const countsSeconds = (span: string): boolean => /\d\s?(?:se[ckg]|s\b)/i.test(span);

/** A bare "3 days" that varies is a number with its unit, such as a delivery time. */
export const isAge = (text: string): boolean =>
  isPast(text) || (isSpan(text) && (/\d\s?se[ckg]/i.test(text) || /\d\D+\d/.test(text)));

/** The ages in a text, with their positions. */
export const findAges = (text: string): RegExpExecArray[] => [...text.matchAll(ANY_AGE)].filter(([age]) => isAge(age));

/** For each language and wording among the values, a pattern for every age that is worded so. */
export function listAgePatterns(values: string[]): string[] {
  return (['past', 'span'] as const).flatMap((form) => {
    const test = form === 'past' ? 'isPast' : 'isSpan';
    const used = new Set(values.map((value) => LANGUAGES.find((language) => language[test].test(value))));
    return LANGUAGES.filter((language) => used.has(language)).map((language) => language[form]);
  });
}

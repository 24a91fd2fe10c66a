// The tags that Ruby writes, and the scalars that a config has.

import { defineMappingTag, defineScalarTag, FAILSAFE_SCHEMA, mapTag, mergeTag, nullCoreTag } from 'js-yaml';

const CORE = 'tag:yaml.org,2002:';

const readAs = (name: string, resolve: (text: string) => unknown) =>
  defineScalarTag(name, { resolve, identify: () => false });

const rubyRegexp = readAs('!ruby/regexp', (text) => {
  // The slashes start and end a line, as in Ruby: a block ends with a line break.
  const [, source = text, flags = ''] = /(?<=^|\n)\/(.*)\/([a-z]*)(?=\n|$)/s.exec(text) ?? [];
  // `n`, `o` and `u` say how Ruby stores a pattern, not what it matches.
  return { source, flags: flags.replace(/[nou]/g, '') };
});

const rubyHash = defineMappingTag('!ruby/hash', { ...mapTag, matchByTagPrefix: true });

const texts = [`${CORE}int`, `${CORE}float`, `${CORE}bool`, '!str', '!ruby/string', '!ruby/symbol', '!ruby/sym'].map(
  (name) => readAs(name, (text) => text),
);

/** Ruby writes an argument this way if it is not ASCII and the shell had no locale. */
const binaries = ['!binary', `${CORE}binary`].map((name) =>
  readAs(name, (text) => Buffer.from(text, 'base64').toString()),
);

// Scalars stay text until the config's schema asks for a number or a boolean, so `substitute: 1.10` keeps its zero.
export const schema = FAILSAFE_SCHEMA.withTags(nullCoreTag, mergeTag, rubyRegexp, rubyHash, texts, binaries);

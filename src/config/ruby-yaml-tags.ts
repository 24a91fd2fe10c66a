// The YAML tags that Ruby writes, such as `!ruby/regexp`, so that the Ruby SiteDiff's configs still load.

import { defineMappingTag, defineScalarTag, FAILSAFE_SCHEMA, mapTag, mergeTag, nullCoreTag } from 'js-yaml';

const CORE_TAG_PREFIX = 'tag:yaml.org,2002:';

const defineReadOnlyTag = (name: string, resolve: (text: string) => unknown) =>
  defineScalarTag(name, { resolve, identify: () => false });

const rubyRegexp = defineReadOnlyTag('!ruby/regexp', (text) => {
  // As in Ruby, the slashes need only start and end a line, because a block scalar ends with a line break.
  const [, source = text, flags = ''] = /(?<=^|\n)\/(.*)\/([a-z]*)(?=\n|$)/s.exec(text) ?? [];
  // `n`, `o` and `u` say how Ruby stores a pattern, not what it matches.
  return { source, flags: flags.replace(/[nou]/g, '') };
});

const rubyHash = defineMappingTag('!ruby/hash', { ...mapTag, matchByTagPrefix: true });

const textTags = [
  `${CORE_TAG_PREFIX}int`,
  `${CORE_TAG_PREFIX}float`,
  `${CORE_TAG_PREFIX}bool`,
  '!str',
  '!ruby/string',
  '!ruby/symbol',
  '!ruby/sym',
].map((name) => defineReadOnlyTag(name, (text) => text));

/** Ruby writes a command-line argument as `!binary` if it is not ASCII and the shell had no locale. */
const binaryTags = ['!binary', `${CORE_TAG_PREFIX}binary`].map((name) =>
  defineReadOnlyTag(name, (text) => Buffer.from(text, 'base64').toString()),
);

// Scalars stay text until the config's schema asks for a number or a boolean, so `substitute: 1.10` keeps its zero.
export const yamlSchema = FAILSAFE_SCHEMA.withTags(nullCoreTag, mergeTag, rubyRegexp, rubyHash, textTags, binaryTags);

# What a SvelteKit rebuild changes that `--compare assets` cannot tell from an edit.
# Hashed file names, scoped classes and the generated global need no rule.
sanitization:
  - title: Time of the build, in the script that also names the generated global
    path: '/_app/immutable/.*\.js'
    pattern: '(?m)(?:=["`]1\d{12}["`](?=.{0,300}?__sveltekit_)|(__sveltekit_.{0,300}?)=["`]1\d{12}["`])'
    substitute: '\1="[time]"'
  - title: Time of the build, in its own file
    path: '/_app/version\.json'
    pattern: '"1\d{12}"'
    substitute: '"[time]"'

# What a Next.js rebuild changes that `--compare assets` cannot tell from an edit.
# Hashed file names, class names and module numbers need no rule.
sanitization:
  - title: Build id in the payload
    pattern: '(\\"(?:b|buildId)\\":\\")[\w-]{21}(?=\\")'
    substitute: '\1[build]'
  - title: Build id in the comment before the page
    pattern: '\A(\s*<!--)\w{21}(?=-->)'
    substitute: '\1[build]'
  - title: Random key of a payload's head
    pattern: '(\[\\"\$\\",\\"\$\w+\\",\\")[\w-]{21}(?=[vm]?\\")'
    substitute: '\1[key]'
  - title: Deployment id in the query of a file
    pattern: '(/_next/[^"\s]*[?&](?:amp;)?dpl=)[\w-]+'
    substitute: '\1[deployment]'

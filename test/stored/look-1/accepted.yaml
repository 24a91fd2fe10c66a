# Changes that are meant. A page passes when all of its changes are listed here.
# An entry passes only on the pages and in the places that its "only_on" or its "members" name.
# One with neither passes everywhere. The rest is for the reader. "sitediff accept --undo ID" takes one out.
version: 2
accepted:
  - id: 5b729f09bfa1
    kind: look
    where: 'p: color'
    before: red
    after: blue
    seen_on: /
    date: '2026-12-20'
    only_on:
      /:
        - look

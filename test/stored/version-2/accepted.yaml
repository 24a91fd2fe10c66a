# Changes that are meant. A page passes when all of its changes are listed here.
# An entry passes only on the pages and in the places that its "only_on" or its "members" name.
# One with neither passes everywhere. The rest is for the reader. "sitediff accept --undo ID" takes one out.
version: 2
accepted:
  - id: 3c6cc78fa1a2
    kind: text
    where: footer
    before: © 2025 Towpath Bakery
    after: © 2026 Towpath Bakery
    seen_on: 3 pages, such as /
    date: '2026-12-20'
    reason: Spring release
    only_on:
      any page:
        - footer › footer [43af28]
  - id: 3ddf4df4b3e6
    kind: spacing
    where: p
    before: Open daily
    after: Opendaily
    seen_on: /
    date: '2026-12-20'
    reason: Spring release
    only_on:
      /:
        - Welcome › i [fbfa5e86]
  - id: eadecf6079dd
    kind: added
    where: body
    after: <div class="news"><p>Now on Sundays</p></div>
    seen_on: /
    date: '2026-12-20'
    reason: Spring release
    only_on:
      /:
        - Welcome › body [5bf6df73]
  - id: e56ef02a739c
    kind: text
    where: td
    before: 'Yes'
    after: 'No'
    seen_on: /menu/
    date: '2026-12-20'
    reason: Spring release
    only_on:
      /menu/:
        - Menu › Rye › td:nth-child(2) [febed875]
  - id: d3c0c6277304
    kind: attribute
    where: dd[class]
    before: a
    after: b
    seen_on: /menu/
    date: '2026-12-20'
    reason: Spring release
    only_on:
      /menu/:
        - Menu › Rolls › dd.a [31366699]
  - id: 114cc3a65c76
    kind: removed
    where: header
    before: <form action="/buy"><button>Buy now</button></form>
    seen_on: /shop/
    date: '2026-12-20'
    reason: Spring release
    only_on:
      /shop/:
        - Shop › header form [772fd8a8] (moved)
  - id: 9ce2bd4fef9b
    kind: added
    where: main
    after: <form action="/buy"><button>Buy now</button></form>
    seen_on: /shop/
    date: '2026-12-20'
    reason: Spring release
    only_on:
      /shop/:
        - Shop › main [2cc729cf]

# Changes that are meant. A page passes when all of its changes are listed here.
# An entry passes only on the pages and in the places that its "only_on" or its "members" name.
# One with neither passes everywhere. The rest is for the reader. "sitediff accept --undo ID" takes one out.
version: 2
accepted:
  - id: d771207d4119
    kind: look
    where: '.good: --edge'
    before: '#badbcc'
    after: var(--good)
    seen_on: /variables
    date: '2026-12-24'
    only_on:
      /variables:
        - look
  - id: 25ad40935486
    kind: look
    where: ':root: --good'
    before: ''
    after: '#008000'
    seen_on: /variables
    date: '2026-12-24'
    only_on:
      /variables:
        - look
  - id: 9cd576109f04
    kind: look
    where: ':root: --bad'
    before: ''
    after: '#ff0001'
    seen_on: /variables
    date: '2026-12-24'
    only_on:
      /variables:
        - look
  - id: 81d1c3abeb98
    kind: look
    where: '.bad: --edge'
    before: '#f5c2c7'
    after: var(--bad)
    seen_on: /variables
    date: '2026-12-24'
    only_on:
      /variables:
        - look
  - id: 3308bfc8cafc
    kind: look
    where: '*, ::before: border'
    before: '0 solid #e5e7eb'
    after: '#000'
    seen_on: /reset
    date: '2026-12-24'
    only_on:
      /reset:
        - look
  - id: 7a15e837d839
    kind: look
    where: '*, ::before, ::backdrop: border'
    before: '#e5e7eb'
    after: 0 solid
    seen_on: /reset
    date: '2026-12-24'
    only_on:
      /reset:
        - look
  - id: c5b47277bd23
    kind: look
    where: '.hero: padding'
    before: 30px
    after: '0'
    seen_on: /lostClass
    date: '2026-12-24'
    only_on:
      /lostClass:
        - look
  - id: b538d18fc539
    kind: look
    where: '.hero: background'
    before: '#e9ecef'
    after: rgba(0, 0, 0, 0)
    seen_on: /lostClass
    date: '2026-12-24'
    only_on:
      /lostClass:
        - look
  - id: 63be8f3728d1
    kind: look
    where: '.hero: font-size'
    before: 24px
    after: 16px
    seen_on: /lostClass
    date: '2026-12-24'
    only_on:
      /lostClass:
        - look
  - id: 8faa138baf1e
    kind: look
    where: 'h1, p: padding'
    before: '0'
    after: 1em
    seen_on: /newRule
    date: '2026-12-24'
    only_on:
      /newRule:
        - look
  - id: 76b547eadeb5
    kind: look
    where: '::placeholder: color'
    before: '#999'
    after: '#c0392b'
    seen_on: /placeholder
    date: '2026-12-24'
    only_on:
      /placeholder:
        - look
  - id: 5eccb507b227
    kind: look
    where: 'li::marker: color'
    before: initial
    after: '#c0392b'
    seen_on: /marker
    date: '2026-12-24'
    only_on:
      /marker:
        - look
  - id: b8a33ee0fc80
    kind: look
    where: 'p::after: color'
    before: '#000'
    after: '#c0392b'
    seen_on: /generatedContent
    date: '2026-12-24'
    only_on:
      /generatedContent:
        - look
  - id: 7740d3d61e1f
    kind: look
    where: 'div: color'
    before: '#111'
    after: '#c0392b'
    seen_on: /inherited
    date: '2026-12-24'
    only_on:
      /inherited:
        - look
  - id: b2b1e0e2d481
    kind: look
    where: 'div: letter-spacing'
    before: normal
    after: 2px
    seen_on: /inherited
    date: '2026-12-24'
    only_on:
      /inherited:
        - look
  - id: b6628984c970
    kind: look
    where: '.note: padding'
    before: 4px
    after: 20px
    seen_on: /plain
    date: '2026-12-24'
    only_on:
      /plain:
        - look

# Changes that are meant. A page passes when all of its changes are listed here.
# Only the id counts; the rest is for the reader. "sitediff accept --undo ID" takes one out.
version: 1
accepted:
  - id: 3c6cc78fa1a2
    kind: text
    where: footer
    before: © 2025 Towpath Bakery
    after: © 2026 Towpath Bakery
    seen_on: 2 pages, such as /
    reason: New year
    date: '2026-12-20'

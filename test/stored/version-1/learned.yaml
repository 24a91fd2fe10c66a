version: 1
sanitization:
  - title: Number after 'Request' in p
    selector: p
    pattern: (Request )\d+
    substitute: \1[number]

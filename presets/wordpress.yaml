# What WordPress generates anew for each request, session or release.
sanitization:
  - title: Nonce in a URL or a script
    pattern: '([Nn]once(?:=|\\?["'']? ?: ?\\?["'']| = ["'']|&quot;:&quot;|Middleware\( ?"))\h{10}(?!\w)'
    substitute: '\1[nonce]'
  - title: Nonce in a form field
    pattern: '(<input [^>]*[Nn]once[^>]* value=")\h{10}"'
    substitute: '\1[nonce]"'
  - title: Nonce in a form field whose value comes first
    pattern: '(<input(?: [^>]*)? value=")\h{10}(?="[^>]*[Nn]once)'
    substitute: '\1[nonce]'
  - title: Nonce in an attribute
    pattern: 'nonce="[\w+/=-]{8,}"'
    substitute: 'nonce="[nonce]"'
  - title: Version query on a script, stylesheet, font or image
    pattern: '(\.(?:css|js|mjs|woff2?|ttf|svg|png|jpe?g|gif|webp|ico)\?(?:[^"''\s<>]*?(?:&amp;|&amp;#038;))?ver=)[\w.+-]+'
    substitute: '\1[version]'
  - title: Numbered class or id of a block
    pattern: '(wp-(?:container(?:-content|-core-[a-z-]+-layout)?|elements|block-search__input|block-gallery|duotone)-)\h+(?![\w-])'
    substitute: '\1[id]'
  - title: Generated id of a dialog, form or lightbox
    pattern: '((?:modal|search-form|imageId&quot;:&quot;|wp-block-file--media)-?)\h{13}(?![0-9a-z])'
    substitute: '\1[id]'
  - title: Secret of an embed
    pattern: '(#\?secret=|data-secret=")\w{10}'
    substitute: '\1[secret]'

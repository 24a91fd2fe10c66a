# What WordPress generates anew for each request, session or release.
# A name counts only as a whole or as a word of a longer one: _wpnonce, ajax_nonce and restNonce, but not annonce.
sanitization:
  - title: Nonce in a URL or a script
    pattern: '((?:nonce(?<=[^[:alnum:]]nonce|wpnonce|ajaxnonce|restnonce|apinonce|u0026nonce)|Nonce)(?:=|\\?["'']? ?: ?\\?["'']| = ["'']|&quot;:&quot;|Middleware\( ?"))\h{10}(?![\w-])'
    substitute: '\1[nonce]'
  - title: Nonce in a hidden field
    pattern: '(<input(?=[^>]* type="hidden")(?=[^>]* (?:name|id)="[^"]*(?:(?<![[:alnum:]])(?:wp|ajax|rest|api)?nonce|Nonce)(?![a-z]))(?: [^>]*)? value=")\h{10}"'
    substitute: '\1[nonce]"'
  - title: Nonce of a content security policy
    pattern: '(<[a-z][^<>]* nonce=")[\w+/=-]{8,}"'
    substitute: '\1[nonce]"'
  - title: Nonce in an attribute
    pattern: '(nonce(?<=[_-]nonce|wpnonce|ajaxnonce|restnonce|apinonce)=")(?=\h{10}"|[^"]*[A-Z\d])[\w+/=-]{8,}"'
    substitute: '\1[nonce]"'
  - title: Version query on a script, stylesheet, font or image
    pattern: '(\.(?:css|js|mjs|woff2?|ttf|svg|png|jpe?g|gif|webp|ico)\?(?:[^"''\s<>()]*?(?:&amp;|&amp;#038;))?ver=)[\w.+-]+'
    substitute: '\1[version]'
  - title: Numbered class or id of a block
    pattern: '(wp-(?<![\w/-]wp-)(?:container(?:-content|-core-[a-z-]+-layout)?|elements|block-search__input|block-gallery|duotone)-)(?=[a-f]*\d|\h{8})\h+(?![\w-])'
    substitute: '\1[id]'
  # PHP's uniqid, which starts with the time. Thirteen digits that start otherwise are rather a product's number.
  - title: Generated id of a dialog, form or lightbox
    pattern: '(["#;](?:modal-|search-form-|imageId&quot;:&quot;|wp-block-file--media-))(?=[5-7]|\d*[a-f])\h{13}(?!\w)'
    substitute: '\1[id]'
  - title: Secret in the URL of an embed
    pattern: '(#\?secret=)[a-zA-Z\d]{10}(?![\w-])'
    substitute: '\1[secret]'
  - title: Secret of an embed
    pattern: '(<(?:iframe|blockquote)(?: [^>]*)? data-secret=")[a-zA-Z\d]{10}"'
    substitute: '\1[secret]"'

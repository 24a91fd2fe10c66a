# Only what Drupal 7 and later generate for a request, a session or a cache rebuild.
# Hosts, visible fields, other queries and the configuration in the settings script all count.
sanitization:
  - title: Token or hash in the settings script
    pattern: '("(?:theme_token|permissionsHash|subtreesHash|formToken)": ?")[\w-]+"'
    substitute: '\1[token]"'
  - title: Packed list of libraries in the settings script
    pattern: '("ajaxPageState":\{[^{}<]*"libraries":")eJ[\w-]+"'
    substitute: '\1[libraries]"'
  - title: Time at which the user last read a node
    pattern: '("lastReadTimestamps":)\{[\d":,]+\}'
    substitute: '\1[times]'
  - title: Form build id
    pattern: '(<input(?=[^>]* name="form_build_id")(?: [^>]*)? value="form-)(?!undefined"|null")[\w-]+"'
    substitute: '\1[id]"'
  - title: Form build id, as the selector of its input
    pattern: '(<input(?=[^>]* name="form_build_id")(?: [^>]*)? data-drupal-selector="form-)[\w-]+"'
    substitute: '\1[id]"'
  - title: Form build id, as the id of its input
    pattern: '(<input(?=[^>]* name="form_build_id")(?: [^>]*)? id="form-)[\w-]+"'
    substitute: '\1[id]"'
  - title: Form build id in an Ajax URL or setting
    pattern: '(/ajax\\?/[\w\\/-]*/form-|form_build_id(?:=|":")form-)[\w-]{43}(?![\w-])'
    substitute: '\1[id]'
  - title: Form token
    pattern: '(<input(?=[^>]* name="form_token")(?=[^>]* type="hidden")(?: [^>]*)? value=")[\w-]{16,}"'
    substitute: '\1[token]"'
  - title: Token in a link that acts on the site, such as to log out
    pattern: '( (?:href|action)="(?:/(?!/)[^"?]*|[^"?]*/user/logout)\?(?:[^"]*&amp;)?token=)[\w-]{43}(?=["&#])'
    substitute: '\1[token]'
  - title: View DOM id
    pattern: '(\bview-dom-id-|\bviews_dom_id:|\bview_dom_id(?:=|": ?"))\h{8,}(?![\w-])'
    substitute: '\1[id]'
  - title: Aggregated CSS or JavaScript file
    pattern: '(/(css|js)\\?/\2_)(?![a-z]+(?:[_-][a-z]+)+\.)[\w-]{20,}(?=\.(?:css|js)\b)'
    substitute: '\1[hash]'
  - title: Position of an aggregated file
    pattern: '(_\[hash\]\.(?:css|js)\?(?:[^"\s<>]*&amp;)?delta=)\d+'
    substitute: '\1[position]'
  - title: Packed list of the libraries in an aggregated file
    pattern: '(_\[hash\]\.(?:css|js)\?(?:[^"\s<>]*&amp;)?include=)[\w-]+(?:&amp;exclude=[\w-]+)?'
    substitute: '\1[libraries]'
  - title: File of JavaScript translations
    pattern: '(/languages\\?/[a-z-]+_)[\w-]{43}(?=\.js\b)'
    substitute: '\1[hash]'
  - title: Cache-busting query or version on a file of core, a module, a theme or a library
    pattern: '((?:<script [^>]*src=|<link [^>]*href=|@import url\()"[^"?]*/(?:core|misc|modules|themes|profiles|libraries|sites)/[^"?]*\.(?:css|m?js)\?(?:[^"]*&amp;)?)(?:[0-9a-z]{6}|0|\d{10}|v=\d[\w.+-]*)"'
    substitute: '\1[version]"'
  - title: Cache-busting query on another file of the site
    pattern: '((?:<script [^>]*src=|<link [^>]*href=|@import url\()"/(?!/)[^"?]*\.(?:css|js)\?)(?=[a-z]*\d)[0-9a-z]{6}"'
    substitute: '\1[version]"'
  - title: Image style token
    pattern: '((?:[?;]|\\u0026|%3F)itok(?:=|%3D))[\w-]{8}(?![\w-])'
    substitute: '\1[token]'
  - title: Contextual links token
    pattern: '( data-contextual-token=")[\w-]{16,}"'
    substitute: '\1[token]"'
  - title: Hash in the URL of an oEmbed frame
    pattern: '(/media/oembed\?(?:[^"\s<>]*&amp;)?hash=)[\w-]{16,}'
    substitute: '\1[hash]'

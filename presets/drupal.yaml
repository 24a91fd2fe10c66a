# What Drupal 7 and later generate anew for each request, cache rebuild or host.
# The rules work on the printed page, which is quicker than a search of the tree for each.
sanitization:
  - title: Settings script, Drupal 8 and later
    pattern: '(<script [^>]*data-drupal-selector="drupal-settings-json"[^>]*>)[^<]+'
    substitute: '\1[settings]'
  - title: Settings script, Drupal 7
    pattern: '(jQuery\.extend\(Drupal\.settings, ?)\{[^<\n]*\}'
    substitute: '\1[settings]'
  - title: Form build id
    pattern: '="form-(?=[a-z-]*[A-Z0-9_]|[a-z]{32})(?:[\w-]{43}|\h{32})"'
    substitute: '="form-[id]"'
  - title: Form build id, as the selector of its input
    pattern: '(<input [^>]*data-drupal-selector="form-)[^"]+(?="[^>]* name="form_build_id")'
    substitute: '\1[id]'
  - title: View DOM id
    pattern: '(view[-_]dom[-_]id(?:-|=|": ?"))\h+'
    substitute: '\1[id]'
  - title: Aggregated CSS or JavaScript file
    pattern: '/(css|js)_[\w-]{20,}\.(css|js)'
    substitute: '/\1_[hash].\2'
  - title: Cache-busting query on CSS or JavaScript
    pattern: '\.(css|js)\?[^"''\s<>)]*'
    substitute: '.\1'
  - title: Image style token
    pattern: 'itok=[\w-]+'
    substitute: "itok=[token]"
  - title: Contextual links token
    pattern: 'data-contextual-token="[^"]*"'
    substitute: 'data-contextual-token="[token]"'
  - title: Generated selector on a div
    pattern: '(<div(?: [^>]*)?) data-drupal-selector="[^"]*"'
    substitute: '\1'
  - title: Value of an input
    pattern: '(<input(?: [^>]*)?) value="[^"]*"'
    substitute: '\1'
  - title: Title of an input
    pattern: '(<input(?: [^>]*)?) title="[^"]*"'
    substitute: '\1'
  - title: Hash in the URL of an iframe
    pattern: '(<iframe [^>]*[?;]hash=)[\w%-]+'
    substitute: '\1[hash]'
  - title: Hash attribute of an iframe
    pattern: '(<iframe(?: [^>]*)? hash=")[^"]*'
    substitute: '\1[hash]'
  - title: Scheme and host of an absolute URL
    pattern: 'https?://[\w.-]+(?::\d+)?'
    substitute: "[host]"

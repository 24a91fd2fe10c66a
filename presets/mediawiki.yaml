# What MediaWiki generates anew for each request, session or parse of a page.
sanitization:
  - title: Parser statistics in comments
    pattern: '<!--\s*(NewPP limit report|Transclusion expansion time report|Saved in parser cache|Cached/compressed)\b[\s\S]*?-->'
    substitute: '<!-- \1 -->'
  - title: Server name and response time in a comment
    pattern: '<!--\s*Served (?:by \S+ )?in [\d.]+ secs\.\s*-->'
    substitute: "<!-- Served by -->"
  - title: Parser statistics in a script
    pattern: '("wgPageParseReport":)(\{(?:[^{}"<]++|"(?:[^"\\<]++|\\.)*+"|\g<2>)*+\})'
    substitute: '\1[report]'
  - title: Request id, response time and server name
    pattern: '("wg(?:RequestId|BackendResponseTime|Hostname)":)(?:"[^"<\s]*"|\d+)'
    substitute: '\1[value]'
  - title: Form token or start time
    pattern: '(<input(?=[^>]* type="hidden")(?=[^>]* name="wp(?:\w*Token|Starttime)")(?: [^>]*)? value=")(?:\h*\+\\|\h{14,})"'
    substitute: '\1[token]"'
  # A module's version depends on its files' dates, so two equal copies differ. The modules that load are still compared.
  - title: Module versions in the startup script
    path: '/load\.php\?(?:.*&)?modules=startup(?:&|$)'
    pattern: '(\["[\w.-]+",")[0-9a-z]{5}(?=!?"[,\]])'
    substitute: '\1version'
  - title: A module's version beside its code
    path: '/load\.php\?'
    pattern: '(mw\.loader\.impl(?:ement\(|\(function\(\)\{return\[)"[\w.-]+@)[0-9a-z]{5}"'
    substitute: '\1version"'

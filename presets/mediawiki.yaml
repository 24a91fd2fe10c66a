# What MediaWiki generates anew for each request, session or parse of a page.
sanitization:
  - title: Parser statistics in comments
    pattern: '<!--\s*(NewPP limit report|Transclusion expansion time report|Saved in parser cache|Cached/compressed|Served by)[\s\S]*?-->'
    substitute: '<!-- \1 -->'
  - title: Parser statistics in a script
    pattern: '("wgPageParseReport":)\{[^<\n]*?"transientcontent":\w+\}\}'
    substitute: '\1[report]'
  - title: Request id, response time and server name
    pattern: '("wg(?:RequestId|BackendResponseTime|Hostname)":)(?:"[^"]*"|\d+)'
    substitute: '\1[value]'
  - title: Form token or start time
    pattern: '(<input(?=[^>]* name="wp(?:\w*Token|Starttime)")(?: [^>]*)? value=")[^"]*'
    substitute: '\1[token]'

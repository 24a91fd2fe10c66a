# What a Nuxt rebuild changes that `--compare assets` cannot tell from an edit.
# Hashed file names, scoped attributes and the build id need no rule.
sanitization:
  - title: Time of prerendering, at the end of a page's payload
    pattern: '("prerenderedAt":\d+\}[^<]*,)\s*1\d{12}(?=\]\s*</script>)'
    substitute: '\1"[time]"'
  - title: Time of prerendering, in a page that only the browser renders
    pattern: '(\[\{"prerenderedAt":1,"serverRendered":2\},)1\d{12}'
    substitute: '\1"[time]"'
  - title: Time of prerendering, at the end of a payload's file
    path: '/_payload\.json'
    pattern: '("prerenderedAt":\d+\}.*,)1\d{12}(?=\]\s*\z)'
    substitute: '\1"[time]"'
  - title: Time of the build
    path: '/_nuxt/builds/.*\.json'
    pattern: '"timestamp":1\d{12}'
    substitute: '"timestamp":"[time]"'

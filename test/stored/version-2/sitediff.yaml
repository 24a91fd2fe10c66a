before:
  url: old
after:
  url: new
ignore_site_urls: true

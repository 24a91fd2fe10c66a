after:
  url: site
compare: assets

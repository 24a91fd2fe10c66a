before:
  url: old
after:
  url: new
compare: assets

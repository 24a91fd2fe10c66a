before: { url: before }
after: { url: after }
compare: assets

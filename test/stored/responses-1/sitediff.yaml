before:
  url: http://127.0.0.1:33073
after:
  url: http://127.0.0.1:43331
compare: responses

after:
  url: http://127.0.0.1:36619
compare: markup,look
browser:
  viewports: 640x400
journeys:
  - name: trip
    path: /
    steps:
      - fill: {'#kilos': '3'}
      - click: '#go'

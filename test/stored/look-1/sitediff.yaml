before: { url: before }
after: { url: after }
compare: look
browser: { render: true, viewports: 800x600 }

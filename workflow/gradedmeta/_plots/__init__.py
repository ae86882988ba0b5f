"""The shared style, and the plots that results draw of themselves. They solve nothing."""

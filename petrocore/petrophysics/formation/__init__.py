"""One well as formation evaluation sees it, and the record of what was decided about it."""

"""A report as terminal text, JSON, CSV, Markdown or HTML, and the pieces that views share."""

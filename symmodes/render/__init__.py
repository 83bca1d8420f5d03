"""Documents as text, LaTeX, Markdown, HTML and JSON, and plots. Knows steps, not linear algebra."""

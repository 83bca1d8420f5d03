"""One call: pose a problem, solve it by cases, check it, and make its document."""

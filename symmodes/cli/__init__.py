"""The command line: read options, call the API, print."""

"""`python cli.py …` is the `symmodes` command."""

from symmodes.cli import main

if __name__ == "__main__":
    main()

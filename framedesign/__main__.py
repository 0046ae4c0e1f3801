"""`python -m framedesign`."""

from framedesign.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())

"""`python -m fdtwr_core` is the `fdtwr` command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())

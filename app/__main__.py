"""`python -m app` is the `encircle` command."""

import sys

from app.cli import main

sys.exit(main())

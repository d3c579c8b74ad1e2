import sys

from tariffs.cli import main

sys.exit(main())

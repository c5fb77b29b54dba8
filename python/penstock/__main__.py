"""The penstock command."""

import os
import signal
import sys

from penstock import _native


def main() -> int:
    # The command handles Ctrl+C itself, unless its caller has had it ignored.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(*map(os.fsencode, sys.argv[1:]))


if __name__ == "__main__":
    sys.exit(main())

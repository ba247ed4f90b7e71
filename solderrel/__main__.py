"""The program's entry, which loads nothing until it can be interrupted quietly."""

import os
import signal

_INTERRUPTED = 130


def main() -> None:
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:
        # While modules load there is nothing to tidy up, and some would garble the exception.
        signal.signal(signal.SIGINT, lambda *_: os._exit(_INTERRUPTED))
    from solderrel.cli import app

    app.main(loaded=lambda: signal.signal(signal.SIGINT, usual))


if __name__ == "__main__":
    main()

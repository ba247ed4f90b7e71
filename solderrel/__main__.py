"""The program's entry, which loads nothing until it can be interrupted quietly."""

import gc
import os
import signal

_INTERRUPTED = 130
_OBJECTS_BETWEEN_COLLECTIONS = 500_000


def main() -> None:
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:
        # While modules load there is nothing to tidy up, and some would garble the exception.
        signal.signal(signal.SIGINT, lambda *_: os._exit(_INTERRUPTED))
    # Loading modules and building results make many objects and few cycles.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from solderrel.cli import app

    app.main(loaded=lambda: signal.signal(signal.SIGINT, usual))


if __name__ == "__main__":
    main()

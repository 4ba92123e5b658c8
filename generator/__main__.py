"""The `aslgen` script, and `python -m aslgen`."""

import gc
import signal


def run() -> None:
    try:
        from .cli import main

        main()
    except KeyboardInterrupt:  # While importing; later the commands catch it.
        raise SystemExit(128 + signal.SIGINT) from None
    finally:
        gc.freeze()  # Python would search all of a large build for cycles as it exits.


if __name__ == "__main__":
    run()

"""The `aslgen` script, and `python -m aslgen`."""

import gc
import signal

# Most of what a command makes lasts until it ends, so looking for garbage seldom pays.
_OBJECTS_BETWEEN_COLLECTIONS = 500_000


def run() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        from .cli import main

        main()
    except KeyboardInterrupt:  # While importing; later the commands catch it.
        raise SystemExit(128 + signal.SIGINT) from None
    finally:
        gc.freeze()  # Python would search all of a large build for cycles as it exits.


if __name__ == "__main__":
    run()

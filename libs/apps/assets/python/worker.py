"""Runs users' Python for a Freshet agent, which is at the other end of descriptor 3."""

import os
import sys

if __name__ == "__main__":
    if sys.version_info[:2] < (3, 9):  # noqa: UP036
        sys.exit("Freshet needs Python 3.9 or newer. Name another interpreter with --python.")
    own_folder = os.path.dirname(os.path.realpath(__file__))
    sys.path.insert(0, own_folder)
    from freshet_worker.serve import serve

    # Or this file would hide a user's module named worker.
    sys.path[:] = [folder for folder in sys.path if folder != own_folder]
    serve()

"""The child process that makes one STEP file. The name and the parts come on standard input.

The file goes to standard output, so nothing is left on disk whichever process is killed.
"""

import os
import pickle
import sys
from contextlib import suppress

MEMORY_LIMIT = 1500 * 2**20
CPU_LIMIT_S = 120
"""Ends a child whose parent has died before it could."""
NO_KERNEL = 3
"""The exit status when the kernel, or a system library that it needs, cannot be loaded."""


def main() -> int:
    if sys.platform != "win32":
        import resource

        limits = {resource.RLIMIT_DATA: MEMORY_LIMIT, resource.RLIMIT_CPU: CPU_LIMIT_S, resource.RLIMIT_CORE: 0}
        for kind, most in limits.items():
            with suppress(ValueError, OSError):  # The limit is lower already, or the system has none of this kind.
                resource.setrlimit(kind, (most, most))
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # The kernel prints its statistics.
    try:
        from clutchcalc.cad.solids import step_bytes
    except ImportError as error:
        print(error, file=sys.stderr)
        return NO_KERNEL
    with output:
        output.write(step_bytes(*pickle.load(sys.stdin.buffer)))
    return 0


if __name__ == "__main__":
    sys.exit(main())

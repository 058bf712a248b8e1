"""`python -m fst.build NAME FILE`: how the cache compiles a grammar in a process of its own."""

import sys
from pathlib import Path

from ..errors import FstError
from ..files import write_atomically
from .sources import compile_installed

try:
    write_atomically(Path(sys.argv[2]), [compile_installed(sys.argv[1])])
except FstError as error:
    sys.stdout.buffer.write(str(error).encode())
    sys.exit(2)
except KeyboardInterrupt:
    sys.exit(130)

"""python.py PAGE: runs the page's Python example, and checks its mul()."""

import random
import re
import sys
from pathlib import Path
from typing import Any

page = Path(sys.argv[1]).read_text()
example: dict[str, Any] = {}
exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), example)
mul = example["mul"]

seed = random.randrange(2**32)
print("seed", seed)
random.seed(seed)
sizes = [0, 1, 63, 64, 65, 5000, 300_000]
numbers = [2**bits - 1 for bits in sizes] + [2**bits for bits in sizes]
numbers += [-random.getrandbits(bits) for bits in sizes]
for a in numbers:
    for b in numbers:
        if mul(a, b) != a * b:
            sys.exit(f"wrong for {a.bit_length()} x {b.bit_length()} bits")
print("test cases: passed=1 failed=0 skipped=0")

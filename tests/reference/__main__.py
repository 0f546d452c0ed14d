"""A long run against the reference: python -m tests.reference FIRST_SEED COUNT"""

import sys
import traceback

from .items import random_of_any_kind
from .judge import check_against_reference

first, count = map(int, sys.argv[1:])
wrong = matched = 0
for seed in range(first, first + count):
    try:
        matched += check_against_reference(random_of_any_kind(seed))
    except Exception:
        wrong += 1
        print(f"seed {seed}:", *traceback.format_exc().splitlines()[-5:], sep="\n", flush=True)
print(f"{count} items, {wrong} wrong; the reference reached our cost on {matched}")
sys.exit(wrong > 0)

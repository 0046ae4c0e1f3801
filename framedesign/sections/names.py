"""Section names as people type them."""

import re
import unicodedata
from functools import lru_cache

_DUPLICATES = {
    **{
        f"HD{size}X{mass}": f"{family}{size}"
        for size, masses in ((260, (54.1, 68.2, 93, 172)), (320, (74.2, 97.6, 127, 245)))
        for family, mass in zip(("HEAA", "HEA", "HEB", "HEM"), masses, strict=True)
    },
    "HE1000X222": "HEAA1000",
    "HE1000X272": "HEA1000",
    "HE1000X314": "HEB1000",
    "HE1000X350": "HEM1000",
}
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"[×*]", "X"),
        (r"(?<=\d)[\s_-]+(?=\d)", "X"),
        (r"[\s_-]", ""),
        (r"(?<=\d),(?=\d)", "."),
        (r"(\.\d*?)0+(?!\d)", r"\1"),
        (r"\.(?!\d)", ""),
        (r"^(\d[\d.X]*\d)([A-Z]+)$", r"\2\1"),  # 457x191x67 UB
        (r"^(\d[\dX]*)(UK?[BC])(\d+)$", r"\2\1X\3"),  # 457x191 UB 67
        (r"^UK([BC])", r"U\1"),
        (r"^HE(\d+)(AA|[ABCM])$", r"HE\2\1"),
        (r"^[SR]HS([\d.]+)X\1X", r"SHS\1X"),
        (r"^UB1016X305X", "HE1000X"),
        (r"^UB(920(?=X420X)|1000(?=X400X)|1100(?=X400X))X\d+", r"HL\1"),
    )
]


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Return what all spellings of a name share: ``HE 200 A`` and ``hea200`` give ``HEA200``."""
    key = unicodedata.normalize("NFKC", name).upper()
    for pattern, replacement in _REWRITES:
        key = pattern.sub(replacement, key)
    return _DUPLICATES.get(key, key)

"""Find the lightest steel frame that is safe.

The names in `__all__` are the public interface. Every module below this one is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from framedesign._public import *  # noqa: F403
else:
    # numpy, scipy and pydantic load on first use, which keeps `framedesign --help` instant.
    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            public = import_module("framedesign._public")
            if name == "__all__" or name in public.__all__:
                return getattr(public, name)
        raise AttributeError(f"module 'framedesign' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted(import_module("framedesign._public").__all__)

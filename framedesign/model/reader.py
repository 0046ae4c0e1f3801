"""Reading a model file."""

import os
import re
from pathlib import Path

from framedesign.errors import InputError
from framedesign.files import FilePath, read_text
from framedesign.model.document import parse
from framedesign.model.schema import Model
from framedesign.model.source import Source


def read_model(path: FilePath) -> Model:
    """Read a model from a JSON file if its name ends in ``.json``, or else from a YAML file."""
    file, is_json = os.fspath(path), Path(path).suffix.lower() == ".json"
    text = read_text(path, comment=None if is_json else "#")
    if not is_json:
        text = _without_tab_indents(text)
    data, lines = parse(text, file, is_json) if text.strip() else (None, {})
    if not data:
        raise InputError(f"{file}: the file is empty; `framedesign new` writes one to start from")
    if not isinstance(data, dict):
        raise InputError(
            f"{file}:1: this is not a model, which has keys such as `nodes:` and `members:`; "
            "`framedesign new` writes one to start from"
        )
    folder = Path(path).absolute().parent
    return Model._read(data, Source(file, folder, lines, None if is_json else text))


def _without_tab_indents(text: str) -> str:
    """Indent with spaces, unless tabs and spaces are mixed so that a tab's width would matter."""
    if "\t" not in text:
        return text
    text = re.sub(r"(?m)^[ \t]+(?=#|$)", lambda blank: blank[0].replace("\t", " "), text)
    if re.search(r"(?m)^ +[^\s#]|^ +\t", text):
        return text
    return re.sub(r"(?m)^\t+", lambda tabs: " " * 8 * len(tabs[0]), text)

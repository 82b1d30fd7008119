import os
import shutil
from pathlib import Path

here = Path(__file__).parent
with open(os.path.join(os.path.dirname(__file__), "replaced"), "w") as file:
    file.write("new")
with (here / "extended").open("a") as file:
    file.write("new")
os.close(os.open(here / "emptied", os.O_WRONLY | os.O_TRUNC))
(here / "removed").unlink()
shutil.move(str(here / "moved"), str(here / "arrived"))
os.makedirs(here / "made")
shutil.copy(here / "replaced", here / "made" / "inner")


def hash(key):
    texts = [(here / name).read_text() for name in ["replaced", "extended", "emptied", "arrived", "made/inner"]]
    assert texts == ["new", "oldnew", "", "old", "new"] and not (here / "removed").exists()
    return len(key)
